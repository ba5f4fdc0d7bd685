/** Which features the operator has bought. */
@Export
@Version("1.1.0")
@NullMarked
package tetra.ss.api.licence;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
