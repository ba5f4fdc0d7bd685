/** What all services hold for one user or group. */
@NullMarked
package tetra.ss.provisioning.subscriber;

import org.jspecify.annotations.NullMarked;
