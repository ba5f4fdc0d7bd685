/** What the lab's radios do for BIC. */
@NullMarked
package tetra.ss.lab.bic;

import org.jspecify.annotations.NullMarked;
