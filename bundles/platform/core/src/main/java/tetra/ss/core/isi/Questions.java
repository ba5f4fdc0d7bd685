package tetra.ss.core.isi;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.core.run.Engine;

/** Which radios have lately asked which networks about which services, and so may be answered. */
final class Questions {
    private static final int MOST_KEPT = 200_000;

    private record Question(Tsi radio, SsType service, Mni answerer) {}

    private final Engine engine;

    /** When each stops being open, the earliest first. An answer may come in parts, so none closes it. */
    private final Map<Question, Long> open = new LinkedHashMap<>();

    Questions(Engine engine) {
        this.engine = engine;
    }

    void asked(Tsi radio, SsType service, Mni peer) {
        long now = engine.clock().elapsedMillis();
        Iterator<Long> oldest = open.values().iterator();
        while (oldest.hasNext() && (oldest.next() <= now || open.size() >= MOST_KEPT)) {
            oldest.remove();
        }
        rejected(radio, service, peer);
        ways(radio, service, peer)
                .forEach(question -> open.put(question, now + engine.settings().isiTimeoutMillis()));
    }

    /** A radio that has had its reject gets no answer after it. */
    void rejected(Tsi radio, SsType service, Mni peer) {
        ways(radio, service, peer).forEach(open::remove);
    }

    boolean isOpen(Tsi radio, SsType service, Mni peer) {
        return open.getOrDefault(new Question(radio, service, peer), Long.MIN_VALUE)
                > engine.clock().elapsedMillis();
    }

    /** The answer to a visitor may come through their home (9.2.1). */
    private static Stream<Question> ways(Tsi radio, SsType service, Mni peer) {
        return Stream.of(peer, radio.mni()).map(answerer -> new Question(radio, service, answerer));
    }
}
