/**
 * SS PDUs and the elements that all supplementary services share (EN 300 392-9, 7.2.2 and clause 8).
 *
 * <p>Constructors and factories throw {@link IllegalArgumentException} for a value that is out of range.
 */
@Export
@Version("1.1.0")
@NullMarked
package tetra.ss.codec.ss;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
