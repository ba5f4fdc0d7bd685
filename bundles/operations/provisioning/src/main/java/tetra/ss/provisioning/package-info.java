/** Imports, exports, back-ups and their shell commands. It names no service. */
@NullMarked
package tetra.ss.provisioning;

import org.jspecify.annotations.NullMarked;
