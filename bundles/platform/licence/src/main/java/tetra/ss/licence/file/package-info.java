/** The licence file and its keys. Plain Java, which the {@code licence} command uses too. */
@NullMarked
package tetra.ss.licence.file;

import org.jspecify.annotations.NullMarked;
