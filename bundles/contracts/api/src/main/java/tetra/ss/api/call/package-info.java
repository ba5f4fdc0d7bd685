/**
 * Calls, what happens to them, and what the services decide about them. All types are immutable.
 *
 * <p>Constructors and factories throw {@link IllegalArgumentException} for a value that is out of range.
 */
@Export
@Version("1.1.0")
@NullMarked
package tetra.ss.api.call;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
