/** What services ask of the switch's optional abilities, and core's checks on the way. */
@NullMarked
package tetra.ss.core.command;

import org.jspecify.annotations.NullMarked;
