/** What the lab's radios do for CW. */
@NullMarked
package tetra.ss.lab.cw;

import org.jspecify.annotations.NullMarked;
