/** Barring of Outgoing Calls. */
@NullMarked
package tetra.ss.boc;

import org.jspecify.annotations.NullMarked;
