/** Dynamic Group Number Assignment. */
@NullMarked
package tetra.ss.dgna;

import org.jspecify.annotations.NullMarked;
