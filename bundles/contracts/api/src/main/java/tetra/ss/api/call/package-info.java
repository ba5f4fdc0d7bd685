/** Calls, what happens to them, and what the services decide about them. All types are immutable. */
@Export
@Version("1.0.0")
@NullMarked
package tetra.ss.api.call;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
