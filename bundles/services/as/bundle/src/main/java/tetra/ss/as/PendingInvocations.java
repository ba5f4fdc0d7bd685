package tetra.ss.as;

import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.service.LiveTable;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.store.Formats;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.Kit;
import tetra.ss.kit.state.Format;

/** Areas that were invoked by a Java call, each waiting for its user's next call. Runs on core's thread. */
final class PendingInvocations {
    private static final String TABLE = "next-calls";
    private static final Duration WAIT = Duration.ofSeconds(30);

    private record Pending(Tsi called, int number) {}

    private static final Format<Pending> FORMAT =
            Format.of(Formats.NUMBER, in -> new Pending(Tsi.unpack(in.getLong()), in.getInt()), (out, pending) -> {
                out.writeLong(pending.called().packed());
                out.writeInt(pending.number());
            });

    private final ServiceContext context;
    private final AreaFinder finder;
    private final LiveTable waiting;

    PendingInvocations(Kit kit, AreaFinder finder) {
        context = kit.context();
        this.finder = finder;
        waiting = context.live(TABLE);
        kit.onTimer(key -> {
            if (key < 0) {
                waiting.remove(~key);
            }
        });
    }

    Coverage invoke(Tsi caller, Tsi called, int number) {
        Directory directory = context.directory();
        if (number < 1 || number > AreaSelection.HIGHEST_NUMBER) {
            throw new RefusedException(Refusal.INVALID, "there is no area number " + number);
        }
        if (Stream.of(Traffic.values()).noneMatch(traffic -> directory.subscribes(caller, SsType.AS, traffic))) {
            throw new RefusedException(Refusal.NOT_AUTHORIZED, caller + " is not subscribed to AS");
        }
        Optional<Tsi> group = Optional.of(called).filter(party -> directory.kindOf(party) == Directory.Kind.GROUP);
        AreaFinder.Outcome outcome = finder.byNumber(caller, group, number);
        if (!(outcome instanceof AreaFinder.Found found)) {
            throw new RefusedException(
                    outcome == AreaFinder.Failure.NOT_READY ? Refusal.BUSY : Refusal.INVALID,
                    "area " + number + ": "
                            + outcome.toString().toLowerCase(Locale.ROOT).replace('_', ' '));
        }
        context.startTimer(~caller.packed(), WAIT);
        waiting.put(caller.packed(), FORMAT.write(new Pending(called, number)));
        return found.coverage();
    }

    /** Returns the number that was invoked for a call, or 0. Any call uses its caller's invocation up. */
    int take(Call call) {
        long key = call.caller().identity().packed();
        Optional<byte[]> value = waiting.get(key);
        if (value.isEmpty()) {
            return 0;
        }
        waiting.remove(key);
        context.stopTimer(~key);
        Pending pending = FORMAT.read(TABLE, value.get());
        return pending.called().equals(call.called().identity()) ? pending.number() : 0;
    }
}
