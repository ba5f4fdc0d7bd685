/** Makes the vendor's keys, and issues licences. */
@NullMarked
package tetra.ss.cli.issuing;

import org.jspecify.annotations.NullMarked;
