/**
 * Network and subscriber identities, and the ways in which a PDU names a party (EN 300 392-9, 8.4.1).
 *
 * <p>Constructors and factories throw {@link IllegalArgumentException} for a value that is out of range.
 */
@Export
@Version("1.0.0")
@NullMarked
package tetra.ss.codec.identity;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
