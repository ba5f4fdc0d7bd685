package tetra.ss.core.listening;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tetra.ss.api.handover.CoreState;
import tetra.ss.api.listening.Session;
import tetra.ss.core.call.CallTable;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.state.StateReader;
import tetra.ss.core.state.StateWriter;

/** Takes the sessions from one core to the next, so that each has one start and one end on record. */
public final class SessionHandover {
    private final Sessions sessions;
    private final Consents consents;
    private final CallTable calls;
    private final ServiceRegistry registry;

    public SessionHandover(Sessions sessions, Consents consents, CallTable calls, ServiceRegistry registry) {
        this.sessions = sessions;
        this.consents = consents;
        this.calls = calls;
        this.registry = registry;
    }

    /** Ends what has not begun yet. Whoever waits for it is told that it failed, and must not be connected later. */
    public void endUnbegun() {
        sessions.stopOpening();
        sessions.sweep(
                        entry -> {
                            if (entry.recorded
                                    && !(entry.is(Session.Role.OWNER) && calls.isAwaited(entry.session.call()))) {
                                return 1;
                            }
                            sessions.ends.end(entry, "core was replaced before it began");
                            return Sweep.COST_OF_A_CHANGE;
                        },
                        () -> {})
                .start();
    }

    /** Returns the sessions, for whoever must end them if no core takes over. */
    public List<CoreState.OpenListening> unended() {
        return handedOver().stream()
                .map(entry ->
                        new CoreState.OpenListening(Optional.of(entry.session), sessions.records.unfinishedEnds(entry)))
                .toList();
    }

    public void save(StateWriter out) {
        out.list(handedOver(), entry -> {
            out.number(entry.serial);
            out.optional(Optional.ofNullable(entry.owner), owner -> out.name(owner.name()));
            out.constant(entry.session.role());
            out.access(entry.access());
            out.number(entry.session.call());
            out.map(entry.heard, (party, hearing) -> {
                out.identity(party);
                out.number(hearing.grant());
                out.flag(hearing.ownGrant());
                out.moment(hearing.sinceMillis());
            });
            out.list(entry.watched, out::identity);
            out.number(entry.lastStartRecord);
            out.flag(entry.reported);
            out.optional(Optional.ofNullable(entry.ending), out::name);
            out.optional(Optional.ofNullable(entry.connectLimit), timer -> out.moment(timer.due()));
            out.optional(Optional.ofNullable(entry.consent), consent -> consent.save(out));
        });
    }

    public void restore(StateReader in) {
        in.each(() -> {
            OpenSession entry = read(in);
            sessions.table.add(entry);
            if (entry.ending != null) {
                sessions.ends.resume(entry);
            }
        });
    }

    private OpenSession read(StateReader in) {
        OpenSession entry = new OpenSession(
                in.number(),
                in.optional(in::name).map(registry::slot).orElse(null),
                new Session(in.constant(Session.Role.class), in.access(), in.number()));
        entry.recorded = true;
        Map<OpenSession.Hearing, OpenSession.Hearing> shared = new HashMap<>();
        in.each(() -> entry.heard.put(
                in.identity(),
                shared.computeIfAbsent(new OpenSession.Hearing(in.number(), in.flag(), in.moment()), first -> first)));
        entry.watch(in.list(in::identity));
        entry.lastStartRecord = in.number();
        entry.reported = in.flag();
        entry.ending = in.optional(in::name).orElse(null);
        in.optional(in::moment).ifPresent(due -> sessions.endUnlessConnectedBy(entry, due));
        entry.consent = in.optional(() -> consents.asked()
                        .restore(in, requireNonNull(entry.owner), denial -> sessions.ends.end(entry, denial.words())))
                .orElse(null);
        return entry;
    }

    /** Leaves out those that the next core finds in the store. */
    private List<OpenSession> handedOver() {
        return sessions.table.all().values().stream()
                .filter(entry -> entry.recorded && !sessions.ends.isSaved(entry))
                .toList();
    }
}
