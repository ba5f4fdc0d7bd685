/** Writes and reads the audit trail. */
@NullMarked
package tetra.ss.core.audit;

import org.jspecify.annotations.NullMarked;
