/** What the lab's radios do for BOC. */
@NullMarked
package tetra.ss.lab.boc;

import org.jspecify.annotations.NullMarked;
