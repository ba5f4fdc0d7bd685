/**
 * Area Selection for dispatcher and management systems. All values are immutable.
 *
 * <p>Constructors and factories throw {@link IllegalArgumentException} for a value that is out of range.
 */
@Export
@Version("1.1.0")
@NullMarked
package tetra.ss.as.api;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
