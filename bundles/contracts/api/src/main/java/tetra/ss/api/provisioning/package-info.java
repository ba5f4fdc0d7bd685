/** Bulk import and export, back-up and restore, and how a service takes part in them. */
@Export
@Version("1.1.0")
@NullMarked
package tetra.ss.api.provisioning;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
