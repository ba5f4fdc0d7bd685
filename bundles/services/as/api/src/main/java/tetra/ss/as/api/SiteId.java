package tetra.ss.as.api;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import tetra.ss.codec.identity.Mni;

/**
 * A base station of some network. Immutable.
 *
 * @param network empty for the network that holds the definition
 */
public record SiteId(Optional<Mni> network, int number) {
    public SiteId {
        requireNonNull(network, "network");
        if (number < 0) {
            throw new IllegalArgumentException("site " + number + " is negative");
        }
    }

    /** Returns a site of the network that holds the definition. */
    public static SiteId home(int number) {
        return new SiteId(Optional.empty(), number);
    }

    @Override
    public String toString() {
        return network.map(other -> other + "-").orElse("") + number;
    }
}
