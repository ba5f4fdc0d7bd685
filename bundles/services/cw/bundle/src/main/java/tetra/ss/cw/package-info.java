/** Call Waiting. */
@NullMarked
package tetra.ss.cw;

import org.jspecify.annotations.NullMarked;
