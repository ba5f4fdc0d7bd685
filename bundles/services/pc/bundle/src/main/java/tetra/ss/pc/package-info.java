/** Priority Call. */
@NullMarked
package tetra.ss.pc;

import org.jspecify.annotations.NullMarked;
