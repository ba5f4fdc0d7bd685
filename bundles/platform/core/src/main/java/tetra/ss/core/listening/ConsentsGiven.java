package tetra.ss.core.listening;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.handover.CoreState;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.listening.Access;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.audit.AuditWriter;
import tetra.ss.core.grant.GrantManager;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Settings;
import tetra.ss.core.run.Timers;
import tetra.ss.core.state.StateReader;
import tetra.ss.core.state.StateWriter;

/** Answers other networks as this one treats its own listeners: check, record, check again, and only then agree. */
final class ConsentsGiven {
    private static final int MAX_CONSENTS = 100_000;

    private static final class Given {
        private final long serial;
        private final Consents.Key key;
        private final ServiceSlot service;

        /** Null until its record is on disk. */
        private Timers.@Nullable Timer timer;

        private boolean renewed = true;
        private long grant;
        private long sinceMillis;

        Given(long serial, Consents.Key key, ServiceSlot service) {
            this.serial = serial;
            this.key = key;
            this.service = service;
        }
    }

    private final CoreThread thread;
    private final Timers timers;
    private final SwitchClock clock;
    private final Supplier<Settings> settings;
    private final Directory guarded;
    private final GrantManager grants;
    private final AuditWriter audit;
    private final ConsentSender sender;
    private final Map<Consents.Key, Given> standing = new HashMap<>();
    private final NavigableMap<Long, Given> bySerial = new TreeMap<>();
    private final Sweep<Given> grantCheck;
    private long serials;

    ConsentsGiven(
            CoreThread thread,
            Timers timers,
            SwitchClock clock,
            Supplier<Settings> settings,
            Directory guarded,
            GrantManager grants,
            AuditWriter audit,
            ConsentSender sender) {
        this.thread = thread;
        this.timers = timers;
        this.clock = clock;
        this.settings = settings;
        this.guarded = guarded;
        this.grants = grants;
        this.audit = audit;
        this.sender = sender;
        grantCheck = new Sweep<>(thread, timers, bySerial, this::checkGrant, () -> {});
    }

    /** A renewal that is not known, as after a restart, is a new request. It ends its task. */
    void consider(ServiceSlot service, Consents.Key key, Runnable then) {
        Given known = standing.get(key);
        if (known != null) {
            renew(key, known);
            then.run();
            return;
        }
        Optional<String> flaw = reasonToRefuse(service, key);
        Consumer<Boolean> conclude = agreed -> {
            Optional<Grant> grant = grantFor(key);
            if (agreed && grant.isPresent()) {
                record(service, key, grant.get());
            } else {
                refuse(service, key, flaw.orElse("not authorized"));
            }
            then.run();
        };
        if (flaw.isPresent()) {
            conclude.accept(false);
        } else {
            service.call(own -> own.consentsTo(key.question().access()), conclude, fault -> conclude.accept(false));
        }
    }

    void end(Consents.Key key, String reason) {
        Given given = standing.get(key);
        if (given != null && forget(given) && given.timer != null) {
            given.timer.cancel();
            recordEnd(given, "ended, " + reason);
        }
    }

    void withdrawUngranted() {
        grantCheck.start();
    }

    void withdrawAllOf(Predicate<ServiceSlot> services, String reason, Runnable done) {
        ToIntFunction<Given> step = given -> services.test(given.service) ? withdraw(given.key, reason) : 1;
        new Sweep<>(thread, timers, bySerial, step, done).start();
    }

    void save(StateWriter out) {
        out.list(onRecord(), given -> {
            out.network(given.key.peer());
            given.key.question().save(out);
            out.name(given.service.name());
            out.flag(given.renewed);
            out.number(given.grant);
            out.moment(given.sinceMillis);
            out.moment(requireNonNull(given.timer).due());
        });
    }

    void restore(StateReader in, ServiceRegistry registry) {
        in.each(() -> {
            Consents.Key key = new Consents.Key(in.network(), ConsentPdu.Question.restore(in));
            Given given = new Given(++serials, key, registry.slot(in.name()));
            given.renewed = in.flag();
            given.grant = in.number();
            given.sinceMillis = in.moment();
            standing.put(key, given);
            bySerial.put(given.serial, given);
            awaitRenewal(key, given, in.moment());
        });
    }

    List<CoreState.OpenListening> unended() {
        return onRecord().stream()
                .map(given -> {
                    Instant since = clock.now().minusMillis(clock.elapsedMillis() - given.sinceMillis);
                    return new CoreState.OpenListening(
                            Optional.empty(),
                            events(given, AuditEvent.Kind.ENDED, subject(given.key, grantOf(given))).stream()
                                    .map(event -> new CoreState.Note(since, event))
                                    .toList());
                })
                .toList();
    }

    private List<Given> onRecord() {
        return bySerial.values().stream().filter(given -> given.timer != null).toList();
    }

    /** Returns the cost. */
    private int checkGrant(Given given) {
        Grant grant = grantFor(given.key).orElse(null);
        if (grant == null) {
            return withdraw(given.key, "grant withdrawn");
        }
        if (grant.id() == given.grant || given.timer == null || !audit.hasRoom()) {
            return 1;
        }
        // In one commit, so that the trail never shows a standing consent as ended.
        List<AuditEvent> both = new ArrayList<>(ends(given, "goes on under another grant"));
        both.addAll(start(given, grant, AuditEvent.Kind.STARTED));
        audit.noteAll(both, List.of());
        return Sweep.COST_OF_A_CHANGE;
    }

    private void renew(Consents.Key key, Given given) {
        given.renewed = true;
        if (!concernsThisNetwork(key)) {
            withdraw(key, "no longer that network's to ask");
        } else if (given.timer != null) {
            answer(given.service, key, ConsentPdu.Step.YES);
        }
    }

    private Optional<String> reasonToRefuse(ServiceSlot service, Consents.Key key) {
        if (!concernsThisNetwork(key)
                || !key.question().access().permission().name().startsWith(service.name() + ".")) {
            return Optional.of("not that network's to ask");
        }
        if (!sender.isLicensed(service)) {
            return Optional.of("not licensed");
        }
        if (grantFor(key).isEmpty()) {
            return Optional.of("not authorized");
        }
        return standing.size() >= MAX_CONSENTS ? Optional.of("too many") : Optional.empty();
    }

    /** A peer asks only about a user whom it serves, and learns nothing of grants that do not bear on this network. */
    private boolean concernsThisNetwork(Consents.Key key) {
        Directory directory = guarded;
        Access access = key.question().access();
        return directory.servingNetwork(access.target()).equals(key.peer())
                && (access.target().mni().equals(directory.network())
                        || key.question()
                                .group()
                                .filter(group -> group.mni().equals(directory.network()))
                                .isPresent()
                        || (key.question().act() == ConsentPdu.Act.ATTACHMENT
                                && !directory.isAbroad(access.asker().identity())));
    }

    private Optional<Grant> grantFor(Consents.Key key) {
        Access access = key.question().access();
        return grants.covering(access.listener(), access.permission(), access.target());
    }

    private void record(ServiceSlot service, Consents.Key key, Grant grant) {
        boolean lasts = key.question().act() != ConsentPdu.Act.FORCED_RELEASE;
        Given given = new Given(++serials, key, service);
        standing.put(key, given);
        bySerial.put(given.serial, given);
        audit.commit(
                start(given, grant, lasts ? AuditEvent.Kind.STARTED : AuditEvent.Kind.DONE),
                lasts ? List.of(audit.sessionsOpen()) : List.of(),
                written -> recorded(given, lasts, written));
    }

    private void recorded(Given given, boolean lasts, boolean written) {
        // The disk took a while, and the grant or the listening may have gone meanwhile.
        boolean agreed = written
                && bySerial.containsKey(given.serial)
                && grantFor(given.key).isPresent();
        if (agreed && lasts) {
            awaitRenewal(given.key, given);
            checkGrant(given);
        } else {
            forget(given);
        }
        if (!written) {
            refuse(given.service, given.key, "not recorded");
            return;
        }
        if (!agreed) {
            recordEnd(given, "ended before it was sent");
        }
        answer(given.service, given.key, agreed ? ConsentPdu.Step.YES : ConsentPdu.Step.NO);
    }

    private boolean forget(Given given) {
        bySerial.remove(given.serial);
        return standing.remove(given.key, given);
    }

    /** It takes a whole quiet period, so that a clock that leaps ends nothing. */
    private void awaitRenewal(Consents.Key key, Given given) {
        awaitRenewal(
                key,
                given,
                clock.elapsedMillis() + Consents.RENEWAL_MILLIS + settings.get().isiTimeoutMillis());
    }

    private void awaitRenewal(Consents.Key key, Given given, long due) {
        given.timer = timers.at(due, () -> {
            if (given.renewed) {
                given.renewed = false;
                awaitRenewal(key, given);
            } else {
                withdraw(key, "not renewed");
            }
        });
    }

    /** Returns the cost. */
    private int withdraw(Consents.Key key, String reason) {
        ServiceSlot service = requireNonNull(standing.get(key)).service;
        end(key, reason);
        answer(service, key, ConsentPdu.Step.NO);
        return Sweep.COST_OF_A_CHANGE;
    }

    private void refuse(ServiceSlot service, Consents.Key key, String reason) {
        audit.note(key.question().access().event(AuditEvent.Kind.REFUSED, detail(key, "", "refused, " + reason)));
        answer(service, key, ConsentPdu.Step.NO);
    }

    /** If it is lost, the peer's own time-out refuses in its place. */
    private void answer(ServiceSlot service, Consents.Key key, ConsentPdu.Step step) {
        sender.send(service, key.peer(), new ConsentPdu(step, key.question()), reject -> {});
    }

    private List<AuditEvent> start(Given given, Grant grant, AuditEvent.Kind kind) {
        given.grant = grant.id();
        given.sinceMillis = clock.elapsedMillis();
        return events(given, kind, "", "given");
    }

    private void recordEnd(Given given, String what) {
        audit.noteAll(ends(given, what), List.of());
    }

    private List<AuditEvent> ends(Given given, String what) {
        String lasted = SessionRecords.lasted(clock.elapsedMillis() - given.sinceMillis);
        return events(given, AuditEvent.Kind.ENDED, lasted, what);
    }

    /** One for the target, and one for the called group if it is another and this network's. */
    private List<AuditEvent> events(Given given, AuditEvent.Kind kind, String lasted, String what) {
        return events(given, kind, detail(given.key, grantOf(given) + lasted, what));
    }

    private String grantOf(Given given) {
        return ", " + grants.label(given.grant);
    }

    private List<AuditEvent> events(Given given, AuditEvent.Kind kind, String detail) {
        Access access = given.key.question().access();
        Optional<Tsi> group =
                given.key.question().group().filter(called -> called.mni().equals(guarded.network()));
        return Stream.concat(Stream.of(access.target()), group.stream())
                .distinct()
                .map(party ->
                        new Access(access.asker(), access.permission(), access.listener(), party).event(kind, detail))
                .toList();
    }

    private static String detail(Consents.Key key, String more, String what) {
        String act = key.question().act().name().toLowerCase(Locale.ROOT).replace('_', ' ');
        return subject(key, more) + ": consent to " + act + " " + what;
    }

    private static String subject(Consents.Key key, String more) {
        ConsentPdu.Question question = key.question();
        String group = question.group().map(called -> ", group " + called).orElse("");
        return "session " + Integer.toUnsignedString(question.reference()) + " of network " + key.peer() + group + more;
    }
}
