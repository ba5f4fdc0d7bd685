/** Call Identification. */
@NullMarked
package tetra.ss.ci;

import org.jspecify.annotations.NullMarked;
