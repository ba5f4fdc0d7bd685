/** DL's PDUs. The standard's preview stops before their tables, so every layout is provisional. */
@NullMarked
package tetra.ss.dl.pdu;

import org.jspecify.annotations.NullMarked;
