/** The shell commands of Area Selection. */
@NullMarked
package tetra.ss.as.shell;

import org.jspecify.annotations.NullMarked;
