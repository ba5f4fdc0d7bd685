/** Takes a file's rows to the kind that knows them, and offers the grants as one such kind. */
@NullMarked
package tetra.ss.provisioning.rows;

import org.jspecify.annotations.NullMarked;
