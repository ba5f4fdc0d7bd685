/** What the lab's radios do for HOLD. */
@NullMarked
package tetra.ss.lab.hold;

import org.jspecify.annotations.NullMarked;
