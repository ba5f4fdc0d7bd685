/** Decides call events by asking the services in the order of table 1. */
@NullMarked
package tetra.ss.core.call;

import org.jspecify.annotations.NullMarked;
