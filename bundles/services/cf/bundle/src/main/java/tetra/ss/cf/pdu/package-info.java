/** The PDUs of Call Forwarding, as another maker lays them out. */
@NullMarked
package tetra.ss.cf.pdu;

import org.jspecify.annotations.NullMarked;
