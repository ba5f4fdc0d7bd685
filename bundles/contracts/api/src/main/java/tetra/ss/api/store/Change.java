package tetra.ss.api.store;

import org.osgi.annotation.versioning.ProviderType;

/** A change that a {@link Table} or {@link Journal} has prepared. It does nothing until it is committed. */
@ProviderType
public interface Change {}
