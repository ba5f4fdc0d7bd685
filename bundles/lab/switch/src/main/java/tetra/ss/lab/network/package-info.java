/** The lab's sites and subscribers, and the file that describes them. */
@NullMarked
package tetra.ss.lab.network;

import org.jspecify.annotations.NullMarked;
