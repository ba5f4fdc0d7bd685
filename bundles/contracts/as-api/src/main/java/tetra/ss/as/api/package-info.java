/** Area Selection for dispatcher and management systems. All values are immutable. */
@Export
@Version("1.0.0")
@NullMarked
package tetra.ss.as.api;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
