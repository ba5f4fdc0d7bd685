/** Area Selection within one network (EN 300 392-12-8). */
@NullMarked
package tetra.ss.as;

import org.jspecify.annotations.NullMarked;
