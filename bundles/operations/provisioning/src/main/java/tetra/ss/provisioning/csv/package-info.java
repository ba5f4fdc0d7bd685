/** CSV as spreadsheets and people write it: encodings, separators, numbers, dates and formula guards. */
@NullMarked
package tetra.ss.provisioning.csv;

import org.jspecify.annotations.NullMarked;
