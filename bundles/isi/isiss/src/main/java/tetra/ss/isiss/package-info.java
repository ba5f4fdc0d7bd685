/** The ANF-ISISS entity. */
@NullMarked
package tetra.ss.isiss;

import org.jspecify.annotations.NullMarked;
