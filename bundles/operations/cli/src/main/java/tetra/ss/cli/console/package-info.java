/** Logins for the web console. */
@NullMarked
package tetra.ss.cli.console;

import org.jspecify.annotations.NullMarked;
