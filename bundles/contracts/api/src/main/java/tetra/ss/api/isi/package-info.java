/** The inter-system interface for supplementary services (EN 300 392-9, clauses 9 to 11). */
@Export
@Version("1.1.0")
@NullMarked
package tetra.ss.api.isi;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
