/** The store: SQLite or PostgreSQL on disk, every table mirrored in memory. */
@NullMarked
package tetra.ss.store;

import org.jspecify.annotations.NullMarked;
