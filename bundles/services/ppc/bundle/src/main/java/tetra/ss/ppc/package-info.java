/** Pre-emptive Priority Call. */
@NullMarked
package tetra.ss.ppc;

import org.jspecify.annotations.NullMarked;
