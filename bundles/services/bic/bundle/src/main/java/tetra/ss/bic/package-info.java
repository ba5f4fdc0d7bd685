/** Barring of Incoming Calls. */
@NullMarked
package tetra.ss.bic;

import org.jspecify.annotations.NullMarked;
