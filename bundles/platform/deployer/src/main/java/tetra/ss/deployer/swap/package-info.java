/**
 * Replaces a set of bundles, which may include the deployer and its contracts. This package runs as a temporary bundle
 * of its own, so it uses only the JDK, the framework and {@link tetra.ss.deployer.disk.AtomicFiles}.
 */
@NullMarked
package tetra.ss.deployer.swap;

import org.jspecify.annotations.NullMarked;
