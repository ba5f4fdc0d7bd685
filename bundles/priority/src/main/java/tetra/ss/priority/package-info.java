/** What the two priority services share: definitions, and their delivery to radios. */
@NullMarked
package tetra.ss.priority;

import org.jspecify.annotations.NullMarked;
