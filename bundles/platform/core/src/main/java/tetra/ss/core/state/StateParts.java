package tetra.ss.core.state;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.host.SwitchClock;

/**
 * The parts of core's state, by name. They are saved once core's thread has ended, and restored, in order, before the
 * successor's begins. A part that changes its layout takes the next format number, and still reads the earlier ones.
 */
public final class StateParts {
    private static final Logger LOG = LoggerFactory.getLogger(StateParts.class);
    private static final String PIECE = "#";

    private record Part(int format, Consumer<StateWriter> save, Consumer<StateReader> restore) {}

    private final Map<String, Part> parts = new LinkedHashMap<>();
    private final SwitchClock clock;

    public StateParts(SwitchClock clock) {
        this.clock = clock;
    }

    public void add(String name, int format, Consumer<StateWriter> save, Consumer<StateReader> restore) {
        parts.put(name, new Part(format, save, restore));
    }

    public Map<String, byte[]> save() {
        Map<String, byte[]> saved = new HashMap<>();
        parts.forEach((name, part) -> {
            StateWriter out = new StateWriter(part.format(), clock);
            part.save().accept(out);
            List<byte[]> pieces = out.finish();
            for (int at = 0; at < pieces.size(); at++) {
                saved.put(nameOfPiece(name, at), pieces.get(at));
            }
        });
        return saved;
    }

    /** A part that only one of the two releases has is left out. One that cannot be read is an {@link Unreadable}. */
    public void restore(Map<String, byte[]> saved, boolean sameClock) {
        parts.forEach((name, part) -> {
            List<byte[]> pieces = IntStream.iterate(0, at -> at + 1)
                    .mapToObj(at -> saved.get(nameOfPiece(name, at)))
                    .takeWhile(Objects::nonNull)
                    .toList();
            if (!pieces.isEmpty()) {
                restore(name, part, pieces, sameClock);
            }
        });
        saved.keySet().stream()
                .filter(name -> !parts.containsKey(name) && !name.contains(PIECE))
                .forEach(name -> LOG.warn("This release drops the last core's {}, which it does not know", name));
    }

    private static String nameOfPiece(String part, int index) {
        return index == 0 ? part : part + PIECE + index;
    }

    private void restore(String name, Part part, List<byte[]> pieces, boolean sameClock) {
        try {
            StateReader in = new StateReader(pieces, clock, sameClock);
            if (in.format() > part.format()) {
                throw new Unreadable("the next core cannot read format " + in.format() + " of the " + name);
            }
            part.restore().accept(in);
            in.end();
        } catch (Unreadable e) {
            throw e;
        } catch (RuntimeException e) {
            // The message could name a listener.
            LOG.error("Reading the last core's {} threw {}", name, e.getClass().getName());
            throw new Unreadable("the next core cannot read the " + name);
        }
    }

    /** Core cannot carry on from a state. The message is the reason for the audit trail. */
    public static final class Unreadable extends RuntimeException {
        private static final long serialVersionUID = 1L;

        public Unreadable(String reason) {
            super(reason);
        }
    }
}
