/** The plain data in which core hands its state to a successor. */
@NullMarked
package tetra.ss.core.state;

import org.jspecify.annotations.NullMarked;
