/** What a service contributes to the map of the web console. */
@Export
@Version("1.0.0")
@NullMarked
package tetra.ss.api.map;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
