/** Operations that a PDU, a Java call and a shell command share. */
@NullMarked
package tetra.ss.kit.operation;

import org.jspecify.annotations.NullMarked;
