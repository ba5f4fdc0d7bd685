/**
 * The CMCE PDUs (TS 100 392-2, 14.7) and the containers that carry SS PDUs in them (EN 300 392-9, clause 7).
 *
 * <p>Constructors and factories throw {@link IllegalArgumentException} for a value that is out of range.
 */
@Export
@Version("1.0.0")
@NullMarked
package tetra.ss.codec.cmce;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
