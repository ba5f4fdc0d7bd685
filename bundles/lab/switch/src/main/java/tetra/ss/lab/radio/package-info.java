/** Simulated radios, and the air between them and the switch. */
@NullMarked
package tetra.ss.lab.radio;

import org.jspecify.annotations.NullMarked;
