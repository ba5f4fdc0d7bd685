/** The routeing of EN 300 392-9 clause 9, and all that must outlive an update of the ISI's own bundles. */
@NullMarked
package tetra.ss.core.isi;

import org.jspecify.annotations.NullMarked;
