/** How a service lets one user hear another: never without a grant, and never before it is on record. */
@Export
@Version("1.1.0")
@NullMarked
package tetra.ss.api.listening;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
