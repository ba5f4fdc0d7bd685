/** What the deployer reads and keeps on disk: jars, the history, and changes under way. */
@NullMarked
package tetra.ss.deployer.disk;

import org.jspecify.annotations.NullMarked;
