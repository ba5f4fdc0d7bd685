/** The PDUs of Call Authorized by Dispatcher, as another maker lays them out. */
@NullMarked
package tetra.ss.cad.pdu;

import org.jspecify.annotations.NullMarked;
