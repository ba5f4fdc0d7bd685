/** Entitlements from the signed licences in a folder. */
@NullMarked
package tetra.ss.licence;

import org.jspecify.annotations.NullMarked;
