/** Core, a store and the lab switch wired by hand, for testing a service without a framework. */
@NullMarked
package tetra.ss.rig;

import org.jspecify.annotations.NullMarked;
