package tetra.ss.api.store;

import org.osgi.annotation.versioning.ProviderType;

/**
 * A change that a {@link Table} or {@link Journal} has prepared. It does nothing until it is committed. Any thread may
 * commit it. A failure shows in the commit.
 */
@ProviderType
public interface Change {}
