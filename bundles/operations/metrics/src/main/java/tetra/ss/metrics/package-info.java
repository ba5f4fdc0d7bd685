/** Serves core's measurements to Prometheus. */
@NullMarked
package tetra.ss.metrics;

import org.jspecify.annotations.NullMarked;
