/** Requests, replies and problem details, with the limits on rate and the safe retry. */
@NullMarked
package tetra.ss.remote.http;

import org.jspecify.annotations.NullMarked;
