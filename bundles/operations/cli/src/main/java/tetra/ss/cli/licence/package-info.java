/** Makes keys, and issues and shows licences. */
@NullMarked
package tetra.ss.cli.licence;

import org.jspecify.annotations.NullMarked;
