/** What the barring of outgoing calls and of incoming calls share (EN 300 392-10-18). */
@NullMarked
package tetra.ss.barring;

import org.jspecify.annotations.NullMarked;
