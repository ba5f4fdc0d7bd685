/** The audit trail: a keyed hash chain of who listened, who tried, and who allowed it. */
@Export
@Version("1.1.0")
@NullMarked
package tetra.ss.api.audit;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
