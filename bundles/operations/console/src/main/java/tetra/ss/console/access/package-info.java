/** Who may reach the Web Console, and from where. */
@NullMarked
package tetra.ss.console.access;

import org.jspecify.annotations.NullMarked;
