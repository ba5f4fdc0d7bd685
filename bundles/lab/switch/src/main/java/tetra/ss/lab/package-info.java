/** The lab: a reference host that uses only the public host interfaces. */
@NullMarked
package tetra.ss.lab;

import org.jspecify.annotations.NullMarked;
