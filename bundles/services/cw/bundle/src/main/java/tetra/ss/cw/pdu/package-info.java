/** The PDUs of Call Waiting, as another maker lays them out. */
@NullMarked
package tetra.ss.cw.pdu;

import org.jspecify.annotations.NullMarked;
