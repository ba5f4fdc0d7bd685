/** Finds the route of a request, holds it during an upgrade, and describes all routes. */
@NullMarked
package tetra.ss.remote.route;

import org.jspecify.annotations.NullMarked;
