/** The layouts and code points of EN 300 392-12-3 V1.3.1, clause 5.2. */
@NullMarked
package tetra.ss.tpi.pdu;

import org.jspecify.annotations.NullMarked;
