/**
 * Who asks, about whom, and why a request as a whole can be refused.
 *
 * <p>Constructors and factories throw {@link IllegalArgumentException} for a value that is out of range.
 */
@Export
@Version("1.1.0")
@NullMarked
package tetra.ss.api.request;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
