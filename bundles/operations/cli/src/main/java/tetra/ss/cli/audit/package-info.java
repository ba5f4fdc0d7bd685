/** Checks an audit trail away from the switch. */
@NullMarked
package tetra.ss.cli.audit;

import org.jspecify.annotations.NullMarked;
