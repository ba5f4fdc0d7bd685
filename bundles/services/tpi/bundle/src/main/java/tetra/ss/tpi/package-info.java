/** Talking Party Identification within one network (EN 300 392-12-3). */
@NullMarked
package tetra.ss.tpi;

import org.jspecify.annotations.NullMarked;
