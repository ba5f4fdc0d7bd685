/** What core does and keeps for each service. */
@NullMarked
package tetra.ss.core.context;

import org.jspecify.annotations.NullMarked;
