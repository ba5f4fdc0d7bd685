/** What the lab's radios do for PC. */
@NullMarked
package tetra.ss.lab.pc;

import org.jspecify.annotations.NullMarked;
