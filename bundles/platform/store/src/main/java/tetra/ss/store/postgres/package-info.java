/** The store that several nodes share, on PostgreSQL. */
@NullMarked
package tetra.ss.store.postgres;

import org.jspecify.annotations.NullMarked;
