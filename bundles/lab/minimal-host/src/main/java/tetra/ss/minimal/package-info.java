/** The smallest adapter that lets a switch offer Talking Party Identification. */
@NullMarked
package tetra.ss.minimal;

import org.jspecify.annotations.NullMarked;
