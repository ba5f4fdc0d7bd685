/** The files that an operator names. */
@NullMarked
package tetra.ss.provisioning.files;

import org.jspecify.annotations.NullMarked;
