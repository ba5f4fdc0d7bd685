/** Core: wires its parts together, and to OSGi. */
@NullMarked
package tetra.ss.core;

import org.jspecify.annotations.NullMarked;
