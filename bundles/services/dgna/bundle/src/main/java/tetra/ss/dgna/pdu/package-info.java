/** The PDUs of Dynamic Group Number Assignment, as another maker lays them out. */
@NullMarked
package tetra.ss.dgna.pdu;

import org.jspecify.annotations.NullMarked;
