package tetra.ss.core.isi;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.core.run.Settings;
import tetra.ss.core.state.StateReader;
import tetra.ss.core.state.StateWriter;

/** Which radios have lately asked which networks about which services, and so may be answered. */
final class OpenRequests {
    private static final int MAX_KEPT = 200_000;
    private static final int MAX_ALIKE = 8;

    private record Question(Tsi radio, SsType service, Mni answerer) {}

    private final SwitchClock clock;
    private final Supplier<Settings> settings;
    /**
     * When each asking stops being open, the earliest first; no value is empty. An answer may come in parts, so none
     * closes it.
     */
    private final Map<Question, Deque<Long>> open = new LinkedHashMap<>();

    OpenRequests(SwitchClock clock, Supplier<Settings> settings) {
        this.clock = clock;
        this.settings = settings;
    }

    /** Opens a question, and returns what takes it back if it is rejected. The radio's other questions stay open. */
    Runnable asked(Tsi radio, SsType service, Mni peer) {
        long now = clock.elapsedMillis();
        Iterator<Deque<Long>> oldest = open.values().iterator();
        while (oldest.hasNext() && (oldest.next().getLast() <= now || open.size() >= MAX_KEPT)) {
            oldest.remove();
        }
        long until = now + settings.get().isiTimeoutMillis();
        answerers(radio, service, peer).forEach(question -> add(question, until));
        return () -> answerers(radio, service, peer).forEach(question -> takeBack(question, until));
    }

    boolean isOpen(Tsi radio, SsType service, Mni peer) {
        Deque<Long> ends = open.get(new Question(radio, service, peer));
        return ends != null && ends.getLast() > clock.elapsedMillis();
    }

    private void add(Question question, long until) {
        Deque<Long> ends = Objects.requireNonNullElseGet(open.remove(question), () -> new ArrayDeque<>(1));
        if (ends.size() == MAX_ALIKE) {
            ends.removeFirst();
        }
        ends.add(until);
        open.put(question, ends);
    }

    private void takeBack(Question question, long until) {
        open.computeIfPresent(question, (unused, ends) -> ends.remove(until) && ends.isEmpty() ? null : ends);
    }

    /** The answer to a visitor may come through their home (9.2.1). */
    private static Stream<Question> answerers(Tsi radio, SsType service, Mni peer) {
        return Stream.of(peer, radio.mni()).distinct().map(answerer -> new Question(radio, service, answerer));
    }

    void save(StateWriter out) {
        out.map(open, (question, ends) -> {
            out.identity(question.radio());
            out.number(question.service().code());
            out.network(question.answerer());
            out.list(ends, out::moment);
        });
    }

    void restore(StateReader in) {
        in.each(() -> open.put(
                new Question(in.identity(), SsType.of(in.integer()), in.network()),
                new ArrayDeque<>(in.list(in::moment))));
    }
}
