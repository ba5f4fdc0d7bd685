/** The benchmarks behind docs/performance.md. To add some, write a Suite and list it in Bench. */
@NullMarked
package tetra.ss.bench;

import org.jspecify.annotations.NullMarked;
