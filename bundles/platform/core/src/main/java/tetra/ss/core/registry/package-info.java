/** Which services there are, and how their code is called without trusting it. */
@NullMarked
package tetra.ss.core.registry;

import org.jspecify.annotations.NullMarked;
