/** The {@code lab:} shell commands. */
@NullMarked
package tetra.ss.lab.shell;

import org.jspecify.annotations.NullMarked;
