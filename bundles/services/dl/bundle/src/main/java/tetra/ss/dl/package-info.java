/** Discreet Listening in the SwMI (EN 300 392-12-20). */
@NullMarked
package tetra.ss.dl;

import org.jspecify.annotations.NullMarked;
