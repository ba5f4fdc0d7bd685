/** The PDUs that both priority services have. */
@NullMarked
package tetra.ss.priority.pdu;

import org.jspecify.annotations.NullMarked;
