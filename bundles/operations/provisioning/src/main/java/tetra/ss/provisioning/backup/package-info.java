/** Back-up files, and what restoring one changes. */
@NullMarked
package tetra.ss.provisioning.backup;

import org.jspecify.annotations.NullMarked;
