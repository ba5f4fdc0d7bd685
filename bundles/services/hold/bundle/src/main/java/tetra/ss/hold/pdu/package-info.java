/** The PDUs of Call Hold, as another maker lays them out. */
@NullMarked
package tetra.ss.hold.pdu;

import org.jspecify.annotations.NullMarked;
