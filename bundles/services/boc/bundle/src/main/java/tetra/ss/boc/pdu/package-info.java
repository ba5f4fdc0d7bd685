/** BOC's PDUs. */
@NullMarked
package tetra.ss.boc.pdu;

import org.jspecify.annotations.NullMarked;
