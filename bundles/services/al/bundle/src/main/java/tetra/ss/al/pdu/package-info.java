/** The layouts and code points of both dialects. The lab's radios carry a copy of this package. */
@NullMarked
package tetra.ss.al.pdu;

import org.jspecify.annotations.NullMarked;
