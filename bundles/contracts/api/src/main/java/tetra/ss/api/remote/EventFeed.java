package tetra.ss.api.remote;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.grant.Permission;
import tetra.ss.codec.identity.Tsi;

/**
 * One kind of event that a service sends to the remote API's event stream. Thread-safe, and quick enough for the call
 * path. A name that is not valid is an {@link IllegalArgumentException}.
 *
 * <p>A new version of a service may publish before the remote API has found it. So the feed keeps its first events
 * until then.
 *
 * @param <E> a record
 */
public final class EventFeed<E> {
    /**
     * An event on its way. Immutable.
     *
     * @param recipient the only user who gets it
     * @param about those over whom the recipient must hold the feed's permission at the moment of delivery
     */
    public record Entry<E>(Tsi recipient, List<Tsi> about, E event) {
        public Entry {
            about = List.copyOf(about);
        }

        /** Names nobody, so that one that strays into a log gives nothing away. */
        @Override
        public String toString() {
            return "an event";
        }
    }

    private static final Pattern NAME = Pattern.compile("[a-z][a-z0-9-]*\\.[a-z][a-z0-9-]*");
    private static final int MAX_KEPT = 1_024;

    private final String name;
    private final String summary;
    private final Class<E> type;
    private final Optional<Permission> needed;
    private final Deque<Entry<E>> kept = new ArrayDeque<>();
    private boolean overflowed;
    private @Nullable Consumer<Entry<E>> sink;

    /**
     * Describes a kind of event.
     *
     * @param name the service's name, a dot and a word, as in {@code dl.indication}
     * @param needed what a recipient must hold over everyone that an event is about
     */
    public EventFeed(String name, String summary, Class<E> type, Optional<Permission> needed) {
        if (!NAME.matcher(name).matches() || !type.isRecord()) {
            throw new IllegalArgumentException("an event is a record, named like dl.indication, unlike " + name);
        }
        this.name = name;
        this.summary = requireNonNull(summary, "summary");
        this.type = type;
        this.needed = requireNonNull(needed, "needed");
    }

    /** Sends an immutable event to one user's streams. See {@link Entry}. */
    public synchronized void publish(Tsi recipient, List<Tsi> about, E event) {
        if (sink != null) {
            sink.accept(new Entry<>(recipient, about, event));
        } else if (kept.size() == MAX_KEPT) {
            overflowed = true;
            kept.clear();
        } else if (!overflowed) {
            kept.add(new Entry<>(recipient, about, event));
        }
    }

    /**
     * Passes on the events that were kept, and all later ones, in order. The sink must neither block nor throw.
     *
     * @return false if events were lost because too many came before this
     */
    public synchronized boolean connect(Consumer<Entry<E>> to) {
        boolean complete = !overflowed;
        sink = to;
        kept.forEach(to);
        kept.clear();
        overflowed = false;
        return complete;
    }

    /** Lets go of the sink. */
    public synchronized void disconnect() {
        sink = null;
    }

    public String name() {
        return name;
    }

    public String summary() {
        return summary;
    }

    public Class<E> type() {
        return type;
    }

    public Optional<Permission> needed() {
        return needed;
    }
}
