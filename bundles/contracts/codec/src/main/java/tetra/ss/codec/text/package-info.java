/**
 * Character strings and names (EN 300 392-9, 8.4.2) in the coding schemes of TS 100 392-2, 29.5.4.1.
 *
 * <p>Constructors and factories throw {@link IllegalArgumentException} for a value that is out of range.
 */
@Export
@Version("1.0.0")
@NullMarked
package tetra.ss.codec.text;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
