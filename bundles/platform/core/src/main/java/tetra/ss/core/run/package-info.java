/** Core's one thread, and the queues and timers that belong to it. */
@NullMarked
package tetra.ss.core.run;

import org.jspecify.annotations.NullMarked;
