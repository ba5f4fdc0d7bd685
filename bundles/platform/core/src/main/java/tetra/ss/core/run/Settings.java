package tetra.ss.core.run;

import java.util.List;
import tetra.ss.codec.ss.SsPdu;

/**
 * Core's settings, checked as a whole. See {@code CoreConfig} for their meaning.
 */
public record Settings(
        int holdMillis,
        int hangMillis,
        int requestTimeoutMillis,
        int isiTimeoutMillis,
        int maxWaiting,
        int maxIdentities,
        int radioRequestsPerSecond,
        boolean trustClass1,
        boolean trustPeersVisitors,
        boolean rejectWithoutAreaSelection,
        List<String> preferredServices) {
    public Settings {
        preferredServices = List.copyOf(preferredServices);
        within("holdMillis", holdMillis, 0, 60_000);
        within("hangMillis", hangMillis, 2 * CoreThread.TICK_MILLIS, 60_000);
        within("requestTimeoutMillis", requestTimeoutMillis, 100, 600_000);
        within("isiTimeoutMillis", isiTimeoutMillis, 100, 600_000);
        within("maxWaiting", maxWaiting, 4, 1_000_000);
        // A mask has a bit for each.
        within("maxIdentities", maxIdentities, 1, SsPdu.MAX_BITS);
        within("radioRequestsPerSecond", radioRequestsPerSecond, 0, 100_000);
    }

    private static void within(String name, int value, int min, int max) {
        if (value < min || value > max) {
            throw new IllegalArgumentException(name + " is " + value + ", but must be " + min + " to " + max);
        }
    }
}
