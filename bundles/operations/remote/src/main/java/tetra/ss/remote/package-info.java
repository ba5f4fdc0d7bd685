/** The remote API: its component, its settings and its HTTP server. */
@NullMarked
package tetra.ss.remote;

import org.jspecify.annotations.NullMarked;
