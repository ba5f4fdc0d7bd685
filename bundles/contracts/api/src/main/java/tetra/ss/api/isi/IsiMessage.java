package tetra.ss.api.isi;

import java.util.List;
import java.util.Optional;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;

/**
 * The contents of an Invoke (EN 300 392-9, tables 26 and 27): 1 to 15 SS PDUs, and the addresses that its route has.
 * Immutable. An invalid value is an {@link IllegalArgumentException}.
 */
public record IsiMessage(Route route, Optional<Tsi> destination, Optional<Tsi> source, List<SsPdu> pdus) {
    /** The most SS PDUs in one message. */
    public static final int MAX_PDUS = 15;

    /** The routeing values. A "serving" network is the one where the user that the message names is registered. */
    public enum Route {
        CALL_TO_NETWORK,
        CALL_TO_RADIOS,
        NETWORK_TO_NETWORK,
        NETWORK_TO_SERVING,
        SERVING_TO_NETWORK,
        SERVING_TO_SERVING,
        NETWORK_TO_RADIO,
        RADIO_TO_NETWORK;

        /** Tells whether it belongs to table 26. */
        public boolean isCallRelated() {
            return this == CALL_TO_NETWORK || this == CALL_TO_RADIOS;
        }

        /** Tells whether the message names its destination. */
        public boolean hasDestination() {
            return this == NETWORK_TO_SERVING || this == SERVING_TO_SERVING || this == NETWORK_TO_RADIO;
        }

        /** Tells whether the message names its source. */
        public boolean hasSource() {
            return this == SERVING_TO_NETWORK || this == SERVING_TO_SERVING || this == RADIO_TO_NETWORK;
        }
    }

    public IsiMessage {
        if (route.hasDestination() != destination.isPresent() || route.hasSource() != source.isPresent()) {
            throw new IllegalArgumentException("the addresses are not those of route " + route);
        }
        if (pdus.isEmpty() || pdus.size() > MAX_PDUS) {
            throw new IllegalArgumentException("a message has 1 to " + MAX_PDUS + " SS PDUs, not " + pdus.size());
        }
        pdus = List.copyOf(pdus);
    }

    /** Returns a message whose route has no address. */
    public static IsiMessage of(Route route, List<SsPdu> pdus) {
        return new IsiMessage(route, Optional.empty(), Optional.empty(), pdus);
    }

    /** Returns a message whose route has one address. */
    public static IsiMessage of(Route route, Tsi user, List<SsPdu> pdus) {
        return route.hasDestination()
                ? new IsiMessage(route, Optional.of(user), Optional.empty(), pdus)
                : new IsiMessage(route, Optional.empty(), Optional.of(user), pdus);
    }

    /** Names nobody, so that one that strays into a log gives nothing away. */
    @Override
    public String toString() {
        return route + " " + pdus;
    }
}
