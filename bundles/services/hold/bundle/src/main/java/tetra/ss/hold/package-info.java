/** Call Hold. */
@NullMarked
package tetra.ss.hold;

import org.jspecify.annotations.NullMarked;
