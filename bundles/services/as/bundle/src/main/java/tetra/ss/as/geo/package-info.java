/** Which sites lie in an area, and GeoJSON. Nothing here runs on the call path. */
@NullMarked
package tetra.ss.as.geo;

import org.jspecify.annotations.NullMarked;
