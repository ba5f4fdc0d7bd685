/** Between core and a supplementary service. */
@Export
@Version("1.1.0")
@NullMarked
package tetra.ss.api.service;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
