/** Typed tables on core's plain data. */
@NullMarked
package tetra.ss.kit.state;

import org.jspecify.annotations.NullMarked;
