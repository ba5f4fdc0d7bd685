/** Turns the services' Java types into JSON and into schemas, so that both always agree. */
@NullMarked
package tetra.ss.remote.json;

import org.jspecify.annotations.NullMarked;
