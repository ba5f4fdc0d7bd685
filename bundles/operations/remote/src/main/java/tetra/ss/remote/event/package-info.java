/** Server-sent events. */
@NullMarked
package tetra.ss.remote.event;

import org.jspecify.annotations.NullMarked;
