/** PDU layouts that are stated once, and serve to read, write, trace and explain. */
@NullMarked
package tetra.ss.kit.pdu;

import org.jspecify.annotations.NullMarked;
