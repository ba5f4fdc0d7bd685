/** The PDUs of PC. */
@NullMarked
package tetra.ss.pc.pdu;

import org.jspecify.annotations.NullMarked;
