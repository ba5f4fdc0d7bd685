/** What AS keeps: plain data behind a format number, which does not change with the PDU layouts. */
@NullMarked
package tetra.ss.as.store;

import org.jspecify.annotations.NullMarked;
