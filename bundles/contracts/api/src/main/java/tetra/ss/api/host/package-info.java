/**
 * Between the switch and core. The switch calls {@link tetra.ss.api.host.SupplementaryServices} and registers the rest.
 * Core calls those on its own thread, so they must be thread-safe, answer from memory and never block. The conformance
 * suite, {@code tetra.ss.lab.tck}, checks an adapter against this package.
 *
 * <p>Constructors and factories throw {@link IllegalArgumentException} for a value that is out of range.
 */
@Export
@Version("1.1.0")
@NullMarked
package tetra.ss.api.host;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
