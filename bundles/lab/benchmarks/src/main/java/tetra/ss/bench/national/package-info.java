/** Benchmarks of the shipped bundles in real Felix, in a network of national size. Each has a JVM of its own. */
@NullMarked
package tetra.ss.bench.national;

import org.jspecify.annotations.NullMarked;
