/** The second network's framework. */
@NullMarked
package tetra.ss.lab.abroad;

import org.jspecify.annotations.NullMarked;
