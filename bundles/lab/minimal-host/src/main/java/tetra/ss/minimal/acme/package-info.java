/** A stand-in for a vendor's switch. It borrows the codec's PDUs, and knows nothing of the host interfaces. */
@NullMarked
package tetra.ss.minimal.acme;

import org.jspecify.annotations.NullMarked;
