/**
 * Between core and the bundle that stands in for it while core or the store is replaced. Neither a switch nor a service
 * uses this package.
 */
@Export
@Version("1.0.0")
@NullMarked
package tetra.ss.api.handover;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
