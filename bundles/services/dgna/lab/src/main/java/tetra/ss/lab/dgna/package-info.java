/** What the lab's radios do for DGNA. */
@NullMarked
package tetra.ss.lab.dgna;

import org.jspecify.annotations.NullMarked;
