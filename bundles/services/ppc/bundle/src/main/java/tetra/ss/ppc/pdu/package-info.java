/** The PDUs of PPC. */
@NullMarked
package tetra.ss.ppc.pdu;

import org.jspecify.annotations.NullMarked;
