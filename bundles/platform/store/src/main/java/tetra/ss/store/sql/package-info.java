/** What both kinds of database share: the tables in memory, and the thread that commits. */
@NullMarked
package tetra.ss.store.sql;

import org.jspecify.annotations.NullMarked;
