package tetra.ss.api.operations;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * Says that a bundle is being removed permanently. While one is registered, core does not wait for what that bundle
 * withdraws, as it would in an update. It is asked on any thread, and must not fail.
 */
@ConsumerType
public interface Undeployment {
    /** Returns the id of the bundle that is going. */
    long bundleId();
}
