/** The {@code decode} and {@code encode} commands. */
@NullMarked
package tetra.ss.cli.pdu;

import org.jspecify.annotations.NullMarked;
