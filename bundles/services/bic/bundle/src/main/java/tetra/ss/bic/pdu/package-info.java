/** BIC's PDUs. */
@NullMarked
package tetra.ss.bic.pdu;

import org.jspecify.annotations.NullMarked;
