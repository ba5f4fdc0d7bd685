/** The {@code tetra-ss} command. It runs on the class path, and starts frameworks of its own. */
@NullMarked
package tetra.ss.cli;

import org.jspecify.annotations.NullMarked;
