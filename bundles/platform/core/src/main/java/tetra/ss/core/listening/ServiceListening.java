package tetra.ss.core.listening;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Party;
import tetra.ss.api.grant.Grant;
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
import tetra.ss.core.grant.GrantManager;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Deadlines;
import tetra.ss.core.run.Settings;

/** One service's way into {@link Sessions}: check, record, check again, and only then command the switch. */
public final class ServiceListening implements Listening {

    private final CoreThread thread;
    private final Deadlines deadlines;
    private final Supplier<Settings> settings;
    private final ServiceSlot slot;
    private final Sessions sessions;
    private final GrantManager grants;
    private final AuditWriter audit;
    private final CallTable calls;
    private final SessionChecks checks;
    private final SwitchCommands commands;
    private final ConsentsAsked consents;

    public ServiceListening(
            ServiceSlot slot,
            CoreThread thread,
            Deadlines deadlines,
            Supplier<Settings> settings,
            AuditWriter audit,
            GrantManager grants,
            CallTable calls,
            SwitchCommands commands,
            Sessions sessions,
            Consents consents) {
        this.thread = thread;
        this.deadlines = deadlines;
        this.settings = settings;
        this.audit = audit;
        this.grants = grants;
        this.calls = calls;
        this.commands = commands;
        this.slot = slot;
        this.sessions = sessions;
        this.consents = consents.asked();
        checks = new SessionChecks(slot, thread, grants, calls, sessions);
    }

    @Override
    public boolean allows(Access access) {
        return checks.allows(access);
    }

    @Override
    public CompletionStage<Outcome> admit(Access access, long call) {
        return begin(
                new Session(Session.Role.OWNER, access, call), Set.of(), (entry, done) -> done.accept(Outcome.DONE));
    }

    @Override
    public CompletionStage<Placed> setUp(Access access, CallMode mode) {
        boolean toTarget = mode == CallMode.LISTEN_TO_CALLED;
        Tsi caller = toTarget ? access.listener() : access.target();
        Tsi called = toTarget ? access.target() : access.listener();
        AtomicLong placed = new AtomicLong();
        return begin(new Session(Session.Role.OWNER, access, Sessions.NO_CALL_YET), Set.of(), (entry, done) -> {
                    OptionalLong id =
                            commands.ask(control -> control.setUp(caller, called, mode), OptionalLong.empty());
                    id.ifPresent(call -> {
                        placed.set(call);
                        sessions.table.assign(entry, call);
                        BasicService speech = BasicService.speech(CommunicationType.INDIVIDUAL);
                        calls.expect(Call.builder(call, Party.of(caller), Party.of(called), speech)
                                .mode(mode)
                                .build());
                        if (toTarget) {
                            sessions.endUnlessConnectedBy(
                                    entry, sessions.now() + settings.get().requestTimeoutMillis());
                        }
                    });
                    conclude(entry, id.isPresent(), done);
                })
                .thenApply(outcome -> new Placed(outcome, placed.get()));
    }

    @Override
    public CompletionStage<Outcome> attach(Access access, long call, Additions additions) {
        return attach(access, call, additions, Set.of());
    }

    @Override
    public CompletionStage<Outcome> attach(Access access, long call, Additions additions, Collection<Tsi> watched) {
        return begin(
                new Session(Session.Role.ATTACHED, access, call),
                watched,
                (entry, done) -> command(entry, control -> commands.attach(control, entry.session, additions), done));
    }

    @Override
    public void alsoHears(Tsi listener, long call, Collection<Tsi> watched) {
        own(call, listener).forEach(entry -> sessions.alsoHears(entry, watched));
    }

    @Override
    public CompletionStage<Outcome> intrude(Access access, long call) {
        thread.requireCurrent();
        return begin(
                new Session(Session.Role.INTRUDER, access, call),
                sessions.table.on(call, access.listener()).stream()
                        .flatMap(attached ->
                                Stream.concat(Stream.of(attached.access().target()), attached.watched.stream()))
                        .toList(),
                (entry, done) -> command(entry, control -> control.intrude(call, access.listener()), done));
    }

    @Override
    public CompletionStage<Outcome> forceRelease(Access access, long call) {
        Outcome early = checks.checkDisturbing(access, call);
        if (early != Outcome.DONE) {
            return refuse(access, early);
        }
        CompletableFuture<Outcome> result = slot.awaited();
        consents.request(
                        slot,
                        sessions.nextSerial(),
                        ConsentPdu.Act.FORCED_RELEASE,
                        access,
                        calls.find(call),
                        denial -> {})
                .ask(verdict -> verdict.ifPresentOrElse(
                        denial -> slot.resume(result, refuse(access, denial), null),
                        () -> recordAndRelease(access, call, result)));
        return result;
    }

    private void recordAndRelease(Access access, long call, CompletableFuture<Outcome> result) {
        String grant = grants.covering(access.listener(), access.permission(), access.target())
                .map(found -> ", " + grants.label(found.id()))
                .orElse("");
        audit.commit(
                List.of(access.event(AuditEvent.Kind.DONE, "call " + call + grant + ": release ordered")),
                List.of(),
                written -> {
                    Outcome outcome = written ? checks.checkDisturbing(access, call) : Outcome.NOT_RECORDED;
                    if (outcome == Outcome.DONE
                            && !commands.give(control -> control.release(call, DisconnectCause.SWMI_REQUEST))) {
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
        own(session.call(), session.access().listener()).stream()
                .filter(entry -> entry.session.equals(session))
                .forEach(entry -> sessions.ends.end(entry, reason));
    }

    @Override
    public boolean hasBegun(Session session) {
        for (OpenSession entry : own(session.call(), session.access().listener())) {
            if (entry.isRunning() && entry.session.equals(session)) {
                return allows(session.access());
            }
        }
        return false;
    }

    @Override
    public List<Session> sessions() {
        thread.requireCurrent();
        return sessions.table.of(slot).values().stream()
                .map(entry -> entry.session)
                .toList();
    }

    @Override
    public List<Session> sessionsOn(long call) {
        thread.requireCurrent();
        List<OpenSession> entries = sessions.table.on(call);
        return entries.isEmpty()
                ? List.of()
                : own(entries).map(entry -> entry.session).toList();
    }

    @Override
    public List<Session> sessionsOn(long call, Tsi listener) {
        List<Session> found = new ArrayList<>(1);
        for (OpenSession entry : own(call, listener)) {
            found.add(entry.session);
        }
        return found;
    }

    @Override
    public List<Session> sessionsAbout(Tsi target) {
        thread.requireCurrent();
        List<OpenSession> entries = sessions.table.about(target);
        return entries.isEmpty()
                ? List.of()
                : own(entries).map(entry -> entry.session).toList();
    }

    @Override
    public CallControl.Availability availabilityOf(Tsi user) {
        return commands.ask(control -> control.availabilityOf(user), CallControl.Availability.NOT_REACHABLE);
    }

    @Override
    public Set<Tsi> participants(long call) {
        return commands.participants(call);
    }

    @Override
    public Optional<Set<Long>> callsOf(Set<Tsi> parties) {
        return commands.ask(control -> control.callsOf(parties), Optional.empty());
    }

    @Override
    public void note(AuditEvent event) {
        thread.requireCurrent();
        audit.note(requireNonNull(event, "event"));
    }

    @Override
    public CompletionStage<Boolean> commit(List<AuditEvent> events, List<Change> changes) {
        thread.requireCurrent();
        CompletableFuture<Boolean> result = slot.awaited();
        audit.commit(List.copyOf(events), List.copyOf(changes), written -> slot.resume(result, written, null));
        return result;
    }

    /** Uses no stream, since a grant of the floor asks this for each of hundreds of monitors. */
    private List<OpenSession> own(long call, Tsi listener) {
        thread.requireCurrent();
        List<OpenSession> found = new ArrayList<>(1);
        for (OpenSession entry : sessions.table.on(call, listener)) {
            if (entry.isOf(slot)) {
                found.add(entry);
            }
        }
        return found;
    }

    private Stream<OpenSession> own(Collection<OpenSession> entries) {
        thread.requireCurrent();
        return entries.stream().filter(entry -> entry.isOf(slot));
    }

    private CompletionStage<Outcome> begin(
            Session session, Collection<Tsi> watched, BiConsumer<OpenSession, Consumer<Outcome>> start) {
        Access access = session.access();
        Outcome early = checks.check(session);
        if (early == Outcome.DONE && !checks.hasRoomFor(session)) {
            early = Outcome.NOT_POSSIBLE;
        }
        if (early != Outcome.DONE) {
            return refuse(access, early);
        }
        CompletableFuture<Outcome> result = slot.awaited();
        Consumer<Outcome> done = outcome -> slot.resume(result, outcome, null);
        OpenSession entry = sessions.open(slot, session);
        sessions.alsoHears(entry, watched);
        ConsentsAsked.ConsentRequest request = consents.request(
                slot,
                entry.serial,
                ConsentPdu.Act.of(session.role()),
                access,
                calls.find(session.call()),
                denial -> sessions.ends.end(entry, denial.words()));
        entry.consent = request;
        request.ask(verdict -> verdict.ifPresentOrElse(
                denial -> {
                    sessions.ends.close(entry, denial.words());
                    done.accept(refuse(access, denial));
                },
                () -> recordAndStart(entry, start, done)));
        return result;
    }

    private void recordAndStart(
            OpenSession entry, BiConsumer<OpenSession, Consumer<Outcome>> start, Consumer<Outcome> done) {
        Session session = entry.session;
        Access access = session.access();
        Grant grant = sessions.records.grantOver(entry, access.target()).orElse(null);
        if (grant == null) {
            sessions.ends.close(entry, "grant withdrawn");
            refuse(access, Outcome.NOT_AUTHORIZED);
            done.accept(Outcome.NOT_AUTHORIZED);
            return;
        }
        Runnable endAfterAll = () -> sessions.records.end(entry, "never began, not recorded in time", List.of());
        audit.commit(sessions.records.start(entry, grant), List.of(audit.sessionsOpen()), endAfterAll, written -> {
            if (!written) {
                sessions.ends.close(entry, "not recorded");
                refuse(access, Outcome.NOT_RECORDED);
                done.accept(Outcome.NOT_RECORDED);
                return;
            }
            // The disk took a while, and the grant or the call may have gone meanwhile.
            Outcome late = checks.check(session);
            if (late != Outcome.DONE) {
                sessions.ends.close(entry, words(late));
            }
            if (entry.ending != null) {
                sessions.records.end(entry, entry.ending, List.of());
                done.accept(late == Outcome.DONE ? Outcome.NOT_POSSIBLE : late);
                return;
            }
            entry.recorded = true;
            entry.lastStartRecord = audit.length();
            sessions.records.followGrants(
                    entry, sessions.records.grantOver(entry, access.target()).orElse(grant));
            sessions.records.followCall(entry, "party left");
            start.accept(entry, done);
        });
    }

    private void command(
            OpenSession entry, Function<CallControl, CompletionStage<Boolean>> command, Consumer<Outcome> done) {
        deadlines.settle(
                commands.ask(command, completedFuture(false)),
                worked -> conclude(entry, Boolean.TRUE.equals(worked), done),
                fault -> {
                    // The switch may yet do it, so it is told to undo it.
                    sessions.ends.end(entry, "no answer from the switch");
                    done.accept(Outcome.NOT_POSSIBLE);
                });
    }

    private void conclude(OpenSession entry, boolean worked, Consumer<Outcome> done) {
        if (!worked) {
            sessions.ends.close(entry, "the switch could not do it");
        }
        done.accept(worked ? Outcome.DONE : Outcome.NOT_POSSIBLE);
    }

    private CompletionStage<Outcome> refuse(Access access, Outcome outcome) {
        audit.note(access.event(AuditEvent.Kind.REFUSED, words(outcome)));
        return completedFuture(outcome);
    }

    private Outcome refuse(Access access, ConsentsAsked.Denial denial) {
        audit.note(access.event(AuditEvent.Kind.REFUSED, denial.words()));
        return denial.outcome();
    }

    private static String words(Outcome outcome) {
        return outcome.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
