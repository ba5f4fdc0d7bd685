package tetra.ss.lab.api;

import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

/** The lab's radios, for a {@code lab:} command that works them. Thread-safe. */
@ProviderType
public interface Radios {
    /** Returns the lab's first network. */
    Mni network();

    /** Returns the radios of both networks, in the order of their identities. */
    List<Terminal> all();

    /** Returns an identity of the first network or, if it has none such, the one of the second with that SSI. */
    Tsi find(Tsi identity);

    /**
     * Returns the radio that {@link #find} finds.
     *
     * @throws IllegalArgumentException if there is none
     */
    Terminal radio(Tsi identity);

    /**
     * Does something to a quiet network, and waits until it is quiet again.
     *
     * @return a line for each PDU that a radio heard meanwhile, as {@code lab:expect} then checks it
     */
    Optional<String> observe(Runnable action);
}
