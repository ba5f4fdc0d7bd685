/** Serves each user's requests in order, after the checks that precede every service. */
@NullMarked
package tetra.ss.core.request;

import org.jspecify.annotations.NullMarked;
