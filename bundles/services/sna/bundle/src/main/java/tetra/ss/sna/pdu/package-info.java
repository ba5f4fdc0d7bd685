/** SNA's PDUs. Every layout is a peer's, and none was checked against the standard. */
@NullMarked
package tetra.ss.sna.pdu;

import org.jspecify.annotations.NullMarked;
