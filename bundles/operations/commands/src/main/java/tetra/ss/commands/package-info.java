/** Shell commands that belong to no one service, and what all commands share. */
@NullMarked
package tetra.ss.commands;

import org.jspecify.annotations.NullMarked;
