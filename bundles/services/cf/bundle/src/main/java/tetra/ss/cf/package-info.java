/** Call Forwarding. */
@NullMarked
package tetra.ss.cf;

import org.jspecify.annotations.NullMarked;
