package tetra.ss.as.api;

import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;
import org.osgi.annotation.versioning.ProviderType;

/** The outcome of a request for one user or group. Immutable. */
@ProviderType
public sealed interface Result {
    /**
     * The request was carried out; these are the definitions, by area number, that it set, assigned or found.
     * Immutable.
     */
    record Areas(SortedMap<Integer, Definition> definitions) implements Result {
        public Areas {
            definitions = Collections.unmodifiableSortedMap(new TreeMap<>(definitions));
        }
    }

    /** Nothing was done for this identity. Later releases may add causes. */
    enum Failure implements Result {
        NOT_AUTHORIZED,
        UNKNOWN_IDENTITY,
        NOT_SUBSCRIBED,
        /** A number to be assigned has no definition. */
        NOT_DEFINED
    }
}
