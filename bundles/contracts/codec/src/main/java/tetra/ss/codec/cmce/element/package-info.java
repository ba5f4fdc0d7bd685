/**
 * The elements of CMCE PDUs (TS 100 392-2, 14.8).
 *
 * <p>Constructors and factories throw {@link IllegalArgumentException} for a value that is out of range.
 */
@Export
@Version("1.0.0")
@NullMarked
package tetra.ss.codec.cmce.element;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
