/** Call Authorized by Dispatcher. */
@NullMarked
package tetra.ss.cad;

import org.jspecify.annotations.NullMarked;
