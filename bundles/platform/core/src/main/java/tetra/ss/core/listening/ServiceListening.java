package tetra.ss.core.listening;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Party;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Listening;
import tetra.ss.api.listening.Session;
import tetra.ss.api.store.Change;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.audit.AuditWriter;
import tetra.ss.core.call.CallTable;
import tetra.ss.core.grant.GrantBook;
import tetra.ss.core.registry.Slot;
import tetra.ss.core.run.Engine;

/** One service's way into {@link Sessions}: check, record, check again, and only then command the switch. */
public final class ServiceListening implements Listening {
    private static final int MOST_SESSIONS = 100_000;

    private final Slot slot;
    private final Engine engine;
    private final Sessions sessions;
    private final GrantBook grants;
    private final AuditWriter audit;
    private final CallTable calls;
    private final ConsentsAsked consents;

    public ServiceListening(
            Slot slot,
            Engine engine,
            Sessions sessions,
            GrantBook grants,
            AuditWriter audit,
            CallTable calls,
            Consents consents) {
        this.consents = consents.asked();
        this.slot = slot;
        this.engine = engine;
        this.sessions = sessions;
        this.grants = grants;
        this.audit = audit;
        this.calls = calls;
    }

    @Override
    public boolean allows(Access access) {
        engine.thread().requireCurrent();
        return grants.isAuthenticated(access.asker())
                && grants.holds(access.listener(), access.permission(), access.target());
    }

    @Override
    public CompletionStage<Outcome> admit(Access access, long call) {
        return begin(new Session(Session.Role.OWNER, access, call), (entry, done) -> done.accept(Outcome.DONE));
    }

    @Override
    public CompletionStage<Placed> setUp(Access access, CallMode mode) {
        boolean toTarget = mode == CallMode.LISTEN_TO_CALLED;
        Tsi caller = toTarget ? access.listener() : access.target();
        Tsi called = toTarget ? access.target() : access.listener();
        AtomicLong placed = new AtomicLong();
        return begin(new Session(Session.Role.OWNER, access, Sessions.NO_CALL_YET), (entry, done) -> {
                    OptionalLong id =
                            sessions.ask(control -> control.setUp(caller, called, mode), OptionalLong.empty());
                    id.ifPresent(call -> {
                        placed.set(call);
                        sessions.assign(entry, call);
                        BasicService speech = BasicService.speech(CommunicationType.INDIVIDUAL);
                        calls.expect(Call.builder(call, Party.of(caller), Party.of(called), speech)
                                .mode(mode)
                                .build());
                    });
                    conclude(entry, id.isPresent(), done);
                })
                .thenApply(outcome -> new Placed(outcome, placed.get()));
    }

    @Override
    public CompletionStage<Outcome> attach(Access access, long call, Additions additions) {
        return begin(
                new Session(Session.Role.ATTACHED, access, call),
                (entry, done) -> command(entry, control -> control.attach(call, access.listener(), additions), done));
    }

    @Override
    public CompletionStage<Outcome> intrude(Access access, long call) {
        return begin(
                new Session(Session.Role.INTRUDER, access, call),
                (entry, done) -> command(entry, control -> control.intrude(call, access.listener()), done));
    }

    @Override
    public CompletionStage<Outcome> forceRelease(Access access, long call) {
        Outcome early = checkDisturbing(access, call);
        if (early != Outcome.DONE) {
            return refuse(access, early);
        }
        CompletableFuture<Outcome> result = slot.awaited();
        consents.petition(
                        slot,
                        sessions.nextSerial(),
                        ConsentPdu.Act.FORCED_RELEASE,
                        access,
                        calls.find(call),
                        objection -> {})
                .ask(verdict -> verdict.ifPresentOrElse(
                        objection -> slot.resume(result, refuse(access, objection), null),
                        () -> recordAndRelease(access, call, result)));
        return result;
    }

    private void recordAndRelease(Access access, long call, CompletableFuture<Outcome> result) {
        audit.commit(
                List.of(access.event(AuditEvent.Kind.DONE, "call " + call + ": release ordered")),
                List.of(),
                written -> {
                    Outcome outcome = written ? checkDisturbing(access, call) : Outcome.NOT_RECORDED;
                    if (outcome == Outcome.DONE
                            && !sessions.command(control -> control.release(call, DisconnectCause.SWMI_REQUEST))) {
                        outcome = Outcome.NOT_POSSIBLE;
                    }
                    if (outcome != Outcome.DONE) {
                        refuse(access, outcome);
                    }
                    slot.resume(result, outcome, null);
                });
    }

    @Override
    public void end(Session session, String reason) {
        own(sessions.on(session.call()))
                .filter(entry -> entry.session.equals(session))
                .forEach(entry -> sessions.end(entry, reason));
    }

    @Override
    public boolean hasBegun(Session session) {
        return own(sessions.on(session.call())).anyMatch(entry -> entry.recorded && entry.session.equals(session));
    }

    @Override
    public List<Session> sessions() {
        return own(sessions.all()).map(entry -> entry.session).toList();
    }

    @Override
    public List<Session> sessionsOn(long call) {
        engine.thread().requireCurrent();
        List<Sessions.Entry> entries = sessions.on(call);
        return entries.isEmpty()
                ? List.of()
                : own(entries).map(entry -> entry.session).toList();
    }

    @Override
    public List<Session> sessionsAbout(Tsi target) {
        engine.thread().requireCurrent();
        List<Sessions.Entry> entries = sessions.about(target);
        return entries.isEmpty()
                ? List.of()
                : own(entries).map(entry -> entry.session).toList();
    }

    @Override
    public CallControl.Availability availabilityOf(Tsi user) {
        return sessions.ask(control -> control.availabilityOf(user), CallControl.Availability.NOT_REACHABLE);
    }

    @Override
    public Set<Tsi> participants(long call) {
        return sessions.ask(control -> control.participants(call), Set.of());
    }

    @Override
    public void note(AuditEvent event) {
        engine.thread().requireCurrent();
        audit.note(requireNonNull(event, "event"));
    }

    @Override
    public CompletionStage<Boolean> commit(List<AuditEvent> events, List<Change> changes) {
        engine.thread().requireCurrent();
        CompletableFuture<Boolean> result = slot.awaited();
        audit.commit(List.copyOf(events), List.copyOf(changes), written -> slot.resume(result, written, null));
        return result;
    }

    private Stream<Sessions.Entry> own(Collection<Sessions.Entry> entries) {
        engine.thread().requireCurrent();
        return entries.stream().filter(entry -> entry.owner.equals(slot));
    }

    private CompletionStage<Outcome> begin(Session session, BiConsumer<Sessions.Entry, Consumer<Outcome>> start) {
        Access access = session.access();
        Outcome early = check(session);
        boolean repeated = session.call() != Sessions.NO_CALL_YET
                && inRole(session, session.role()).findAny().isPresent();
        if (early == Outcome.DONE && (repeated || sessions.all().size() >= MOST_SESSIONS)) {
            early = Outcome.NOT_POSSIBLE;
        }
        if (early != Outcome.DONE) {
            return refuse(access, early);
        }
        CompletableFuture<Outcome> result = slot.awaited();
        Consumer<Outcome> done = outcome -> slot.resume(result, outcome, null);
        Sessions.Entry entry = sessions.open(slot, session);
        ConsentsAsked.Petition petition = consents.petition(
                slot,
                entry.serial,
                ConsentPdu.Act.of(session.role()),
                access,
                calls.find(session.call()),
                objection -> sessions.end(entry, objection.words()));
        entry.closed = petition::end;
        petition.ask(verdict -> verdict.ifPresentOrElse(
                objection -> {
                    sessions.close(entry, objection.words());
                    done.accept(refuse(access, objection));
                },
                () -> recordAndStart(entry, start, done)));
        return result;
    }

    private void recordAndStart(
            Sessions.Entry entry, BiConsumer<Sessions.Entry, Consumer<Outcome>> start, Consumer<Outcome> done) {
        Session session = entry.session;
        Access access = session.access();
        String role = session.role().name().toLowerCase(Locale.ROOT);
        audit.commit(List.of(entry.event(AuditEvent.Kind.STARTED, role)), List.of(audit.sessionsOpen()), written -> {
            if (!written) {
                sessions.close(entry, "not recorded");
                refuse(access, Outcome.NOT_RECORDED);
                done.accept(Outcome.NOT_RECORDED);
                return;
            }
            // The disk took a while, and the grant or the call may have gone meanwhile.
            Outcome late = check(session);
            if (late != Outcome.DONE) {
                sessions.close(entry, words(late));
            }
            if (entry.ending != null) {
                audit.note(entry.event(AuditEvent.Kind.ENDED, entry.ending));
                done.accept(late == Outcome.DONE ? Outcome.NOT_POSSIBLE : late);
                return;
            }
            entry.recorded = true;
            start.accept(entry, done);
        });
    }

    private Outcome check(Session session) {
        if (slot.isGone()) {
            // A caller has kept a reference to it. Nothing would be left to end the session.
            return Outcome.NOT_POSSIBLE;
        }
        if (session.role() == Session.Role.OWNER) {
            boolean callGone = session.call() != Sessions.NO_CALL_YET
                    && calls.find(session.call()).isEmpty();
            return !allows(session.access()) ? Outcome.NOT_AUTHORIZED : callGone ? Outcome.NO_SUCH_CALL : Outcome.DONE;
        }
        if (session.role() == Session.Role.ATTACHED) {
            return check(session.access(), session.call());
        }
        Outcome outcome = checkDisturbing(session.access(), session.call());
        // An intruder hears the call, so their attachment must have its consent and its record.
        boolean attached = inRole(session, Session.Role.ATTACHED).anyMatch(entry -> entry.recorded);
        return outcome == Outcome.DONE && !attached ? Outcome.NOT_POSSIBLE : outcome;
    }

    private Outcome checkDisturbing(Access access, long call) {
        Outcome outcome = check(access, call);
        boolean barred = outcome == Outcome.DONE
                && (slot.isGone() || calls.find(call).orElseThrow().isEmergency());
        return barred ? Outcome.NOT_POSSIBLE : outcome;
    }

    private Outcome check(Access access, long call) {
        if (!allows(access)) {
            return Outcome.NOT_AUTHORIZED;
        }
        boolean inCall = calls.isConnected(call)
                && sessions.isInCall(access.target(), calls.find(call).orElseThrow());
        return inCall ? Outcome.DONE : Outcome.NO_SUCH_CALL;
    }

    /** Returns what the same listener has in that role on the same call. */
    private Stream<Sessions.Entry> inRole(Session wanted, Session.Role role) {
        Tsi listener = wanted.access().listener();
        return sessions.on(wanted.call()).stream()
                .filter(entry -> entry.session.role() == role
                        && entry.session.access().listener().equals(listener));
    }

    private void command(
            Sessions.Entry entry, Function<CallControl, CompletionStage<Boolean>> command, Consumer<Outcome> done) {
        engine.settle(
                sessions.ask(command, completedFuture(false)),
                worked -> conclude(entry, Boolean.TRUE.equals(worked), done),
                fault -> {
                    // The switch may yet do it, so it is told to undo it.
                    sessions.end(entry, "no answer from the switch");
                    done.accept(Outcome.NOT_POSSIBLE);
                });
    }

    private void conclude(Sessions.Entry entry, boolean worked, Consumer<Outcome> done) {
        if (!worked) {
            sessions.close(entry, "the switch could not do it");
        }
        done.accept(worked ? Outcome.DONE : Outcome.NOT_POSSIBLE);
    }

    private CompletionStage<Outcome> refuse(Access access, Outcome outcome) {
        audit.note(access.event(AuditEvent.Kind.REFUSED, words(outcome)));
        return completedFuture(outcome);
    }

    private Outcome refuse(Access access, ConsentsAsked.Objection objection) {
        audit.note(access.event(AuditEvent.Kind.REFUSED, objection.words()));
        return objection.outcome();
    }

    private static String words(Outcome outcome) {
        return outcome.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
