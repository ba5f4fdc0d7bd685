/** CSV files with one row for each user or group. */
@NullMarked
package tetra.ss.kit.csv;

import org.jspecify.annotations.NullMarked;
