/** The PDUs of Call Identification. */
@NullMarked
package tetra.ss.ci.pdu;

import org.jspecify.annotations.NullMarked;
