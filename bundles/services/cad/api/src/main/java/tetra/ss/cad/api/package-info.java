/** Call Authorized by Dispatcher for dispatcher and management systems. */
@Export
@Version("1.0.0")
@NullMarked
package tetra.ss.cad.api;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
