/** The PDUs of barring. Every layout is a peer's, and none was checked against the standard. */
@NullMarked
package tetra.ss.barring.pdu;

import org.jspecify.annotations.NullMarked;
