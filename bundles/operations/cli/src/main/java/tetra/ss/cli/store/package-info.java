/** The commands that work on a store from outside a switch. */
@NullMarked
package tetra.ss.cli.store;

import org.jspecify.annotations.NullMarked;
