/** Durable state, kept outside the bundles that use it. */
@Export
@Version("1.1.0")
@NullMarked
package tetra.ss.api.store;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
