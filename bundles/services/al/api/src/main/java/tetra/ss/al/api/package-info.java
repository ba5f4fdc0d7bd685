/** Ambience Listening (EN 300 392-12-21) for dispatcher systems. */
@Export
@Version("1.0.0")
@NullMarked
package tetra.ss.al.api;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
