/** Takes in what the switch reports. Call events are decided by asking the services in the order of table 1. */
@NullMarked
package tetra.ss.core.dispatch;

import org.jspecify.annotations.NullMarked;
