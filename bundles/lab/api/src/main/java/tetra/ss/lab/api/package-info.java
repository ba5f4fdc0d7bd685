/**
 * How a service adds its own behaviour to the lab's radios. Such a bundle may also hold {@code META-INF/tetra-ss/lab.grants}:
 * {@code grant} statements that are added to both of the lab's default networks.
 */
@Export
@Version("1.1.0")
@NullMarked
package tetra.ss.lab.api;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
