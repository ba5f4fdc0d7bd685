package tetra.ss.api.operations;

import java.util.Set;
import java.util.SortedMap;
import org.osgi.annotation.versioning.ProviderType;

/**
 * How core and the services are doing. Thread-safe. It names no subscriber. It answers from memory, and never fails.
 */
@ProviderType
public interface Status {
    /** Where a service stands. Later releases may add states. */
    enum State {
        ACTIVE,
        /** Installed, but treated as absent. */
        UNLICENSED,
        /** Gone for less than the hold time; its requests and events are held. */
        AWAY,
        /** Passed over because a hook hangs, or lately did. */
        HUNG,
        /** Gone for longer than the hold time. */
        ABSENT
    }

    /** Returns the state of every service that core has seen, by name. */
    SortedMap<String, State> services();

    /** Returns the counters that are above zero, by name. They start again with core. */
    SortedMap<String, Long> counters();

    /** Returns the format numbers that begin the values in a service's live tables. */
    Set<Integer> liveFormats(String service);
}
