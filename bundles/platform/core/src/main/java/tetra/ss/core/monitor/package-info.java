/** Traces, measurements and the lists that operators see, and who may see what of them. */
@NullMarked
package tetra.ss.core.monitor;

import org.jspecify.annotations.NullMarked;
