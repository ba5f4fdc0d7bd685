/** What the lab's radios do for PPC. */
@NullMarked
package tetra.ss.lab.ppc;

import org.jspecify.annotations.NullMarked;
