/** What the lab's radios do for each supplementary service. */
@NullMarked
package tetra.ss.lab.terminal;

import org.jspecify.annotations.NullMarked;
