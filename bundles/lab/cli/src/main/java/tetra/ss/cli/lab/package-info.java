/** Starts the lab on Apache Felix, and runs Gogo commands in it. */
@NullMarked
package tetra.ss.cli.lab;

import org.jspecify.annotations.NullMarked;
