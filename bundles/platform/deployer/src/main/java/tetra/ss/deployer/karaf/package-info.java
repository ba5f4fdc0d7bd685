/** Keeps Karaf's features service from undoing the deployer's work, and hands newer kars to the deployer. */
@NullMarked
package tetra.ss.deployer.karaf;

import org.jspecify.annotations.NullMarked;
