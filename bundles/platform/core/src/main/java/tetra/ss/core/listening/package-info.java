/** The one place where listening begins and ends. */
@NullMarked
package tetra.ss.core.listening;

import org.jspecify.annotations.NullMarked;
