/** Stands in for core while core or the store is replaced. */
@NullMarked
package tetra.ss.handover;

import org.jspecify.annotations.NullMarked;
