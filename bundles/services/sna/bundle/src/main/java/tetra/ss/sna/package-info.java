/** Short Number Addressing. */
@NullMarked
package tetra.ss.sna;

import org.jspecify.annotations.NullMarked;
