/** The TETRA page of the Web Console. */
@NullMarked
package tetra.ss.console;

import org.jspecify.annotations.NullMarked;
