/** A Felix Health Check for each of the product's bundles. It looks from outside, so it can speak for one that cannot start. */
@NullMarked
package tetra.ss.health;

import org.jspecify.annotations.NullMarked;
