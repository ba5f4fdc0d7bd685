/** Ambience Listening in the SwMI: the control entity FE2. */
@NullMarked
package tetra.ss.al;

import org.jspecify.annotations.NullMarked;
