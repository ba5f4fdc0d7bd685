package tetra.ss.api.host;

import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.codec.identity.Tsi;

/**
 * Where sites and radios are. A host registers one if it offers Area Selection, and calls {@link
 * SupplementaryServices#sitesChanged} after a site is added, moved or removed.
 *
 * <p>Core calls it on the thread that decides every call, and services may call it on others, so it must be
 * thread-safe, answer from memory and never block. If a method throws, the service that asked fails that piece of its
 * work.
 */
@ConsumerType
public interface Sites {
    /** Returns every site. No call event needs it, so it may copy them. */
    List<Site> all();

    /** Returns where a user is registered; empty if they are not, or have no site, like a wired dispatcher. */
    Optional<Site> siteOf(Tsi user);
}
