/** Area Selection in the lab's radios. */
@NullMarked
package tetra.ss.lab.as;

import org.jspecify.annotations.NullMarked;
