package tetra.ss.api.service;

import org.osgi.annotation.versioning.ProviderType;

/**
 * Core, as a service's component sees it. It does not depend on any service, so a reference to it makes no cycle. It is
 * thread-safe, and does not fail.
 */
@ProviderType
public interface ServiceRuntime {
    /** Returns the context of the service with this name. All its versions share one. */
    ServiceContext contextOf(String name);
}
