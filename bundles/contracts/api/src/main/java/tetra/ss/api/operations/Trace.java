package tetra.ss.api.operations;

import java.time.Duration;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.codec.identity.Tsi;

/**
 * A live trace for one viewer. Thread-safe. It buffers {@value #CAPACITY} messages, and drops and counts what comes
 * while it is full. It closes when core stops, and when it has not been read for {@value #IDLE_MINUTES} minutes.
 * Reading never fails: a PDU that cannot be decoded says so in its title.
 */
@ProviderType
public interface Trace extends AutoCloseable {
    int CAPACITY = 4_096;
    int MAX_OPEN = 16;

    /**
     * The same as {@link #MAX_OPEN}.
     *
     * @deprecated use {@link #MAX_OPEN}
     */
    @Deprecated
    int MOST_OPEN = MAX_OPEN;

    int IDLE_MINUTES = 10;

    /** The most identities in a filter whose groups are looked up. */
    int MAX_MEMBERS = 256;

    /**
     * Takes what is buffered, oldest first. PDUs are decoded on the caller's thread, and the viewer's grants are those
     * in force now.
     *
     * @param wait how long to wait for the first message; zero does not wait
     * @return none if the time ran out, or the trace is closed and nothing is left
     */
    List<TraceMessage> take(Duration wait) throws InterruptedException;

    /** Returns how many messages the viewer has missed, because the buffer was full or core could not record them. */
    long dropped();

    /** Tells whether the filter would now keep a message for this user or group. */
    default boolean keeps(Tsi identity) {
        return true;
    }

    /** Tells whether messages are still being added. */
    boolean isOpen();

    /** Stops recording. What is buffered can still be taken. */
    @Override
    void close();
}
