/** Core and the other bundles behind the API, which come and go. */
@NullMarked
package tetra.ss.remote.backend;

import org.jspecify.annotations.NullMarked;
