/** Talking Party Identification (EN 300 392-12-3) for dispatcher and management systems. */
@Export
@Version("1.0.0")
@NullMarked
package tetra.ss.tpi.api;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
