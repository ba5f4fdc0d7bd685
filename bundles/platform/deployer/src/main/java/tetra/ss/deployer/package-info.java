/** Installs, upgrades and rolls back bundles on a live switch. */
@NullMarked
package tetra.ss.deployer;

import org.jspecify.annotations.NullMarked;
