/** Reads a workbook's sheet as CSV. */
@NullMarked
package tetra.ss.provisioning.xlsx;

import org.jspecify.annotations.NullMarked;
