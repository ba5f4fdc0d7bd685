/**
 * Discreet Listening (EN 300 392-12-20) for dispatcher systems.
 *
 * <p>Constructors and factories throw {@link IllegalArgumentException} for a value that is out of range.
 */
@Export
@Version("1.1.0")
@NullMarked
package tetra.ss.dl.api;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
