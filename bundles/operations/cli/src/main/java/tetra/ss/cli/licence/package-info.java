/** Shows licences. */
@NullMarked
package tetra.ss.cli.licence;

import org.jspecify.annotations.NullMarked;
