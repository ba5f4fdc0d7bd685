package tetra.ss.core.listening;

import static java.util.Objects.requireNonNull;

import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.call.Additions;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.listening.Session;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.run.Counters;

/** The switch's {@link CallControl}, which may be absent or throw. */
public final class SwitchCommands {
    private static final Logger LOG = LoggerFactory.getLogger(SwitchCommands.class);

    private final Supplier<@Nullable CallControl> host;
    private final Counters counters;
    private final BiConsumer<Session, Additions> trace;

    public SwitchCommands(
            Supplier<@Nullable CallControl> host, Counters counters, BiConsumer<Session, Additions> trace) {
        this.host = host;
        this.counters = counters;
        this.trace = trace;
    }

    /** Asks the switch something; one without call control, or that throws, gives the fallback. */
    public <T> T ask(Function<CallControl, T> question, T otherwise) {
        CallControl control = host.get();
        try {
            return control == null ? otherwise : requireNonNull(question.apply(control));
        } catch (RuntimeException | Error e) {
            if (Long.bitCount(counters.count("faults.call-control")) == 1) {
                // The message could name the target.
                LOG.error("The switch's CallControl threw {}", e.getClass().getName());
            }
            return otherwise;
        }
    }

    /** Returns whether the switch took the command. */
    boolean give(Consumer<CallControl> command) {
        return ask(
                control -> {
                    command.accept(control);
                    return true;
                },
                false);
    }

    CompletionStage<Boolean> attach(CallControl control, Session session, Additions additions) {
        trace.accept(session, additions);
        return control.attach(session.call(), session.access().listener(), additions);
    }

    Set<Tsi> participants(long call) {
        return ask(control -> control.participants(call), Set.of());
    }
}
