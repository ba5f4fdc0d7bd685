/** Call-unrelated requests: routeing, the generic rejects and the checks that precede every service. */
@NullMarked
package tetra.ss.core.request;

import org.jspecify.annotations.NullMarked;
