/** The routes that belong to no service. */
@NullMarked
package tetra.ss.remote.platform;

import org.jspecify.annotations.NullMarked;
