/** The reference switch's call control. Everything here runs on the switch's thread, unless it says otherwise. */
@NullMarked
package tetra.ss.lab.call;

import org.jspecify.annotations.NullMarked;
