package tetra.ss.api.host;

import java.time.Instant;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * The source of time. A host registers one only to replace the system's, before core starts. It is called on any thread
 * and on the call path, so it must be thread-safe, and must neither block nor throw.
 */
@ConsumerType
public interface SwitchClock {
    /** The system's clocks. */
    SwitchClock SYSTEM = new SwitchClock() {
        @Override
        public Instant now() {
            // Milliseconds are enough, and far cheaper to read.
            return Instant.ofEpochMilli(System.currentTimeMillis());
        }

        @Override
        public long elapsedMillis() {
            return Math.floorDiv(System.nanoTime(), 1_000_000);
        }
    };

    /** Returns the date and time, for grants and records. It may jump. */
    Instant now();

    /** Returns milliseconds since a fixed moment, for timers. It never goes back. */
    long elapsedMillis();
}
