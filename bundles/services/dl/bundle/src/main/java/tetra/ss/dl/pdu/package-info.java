/** PROVISIONAL layouts and code points. The standard's preview names most of these PDUs but stops before their tables, so they are this project's design, in the manner of EN 300 392-9. Correct them here. */
@NullMarked
package tetra.ss.dl.pdu;

import org.jspecify.annotations.NullMarked;
