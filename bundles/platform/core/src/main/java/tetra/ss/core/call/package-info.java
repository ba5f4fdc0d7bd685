/** What core knows of each call. */
@NullMarked
package tetra.ss.core.call;

import org.jspecify.annotations.NullMarked;
