/** What a service is built on. Each service embeds its own copy, so nothing here is exported. */
@NullMarked
package tetra.ss.kit;

import org.jspecify.annotations.NullMarked;
