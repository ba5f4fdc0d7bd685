package tetra.ss.core.listening;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.host.Directory;
import tetra.ss.api.listening.Access;
import tetra.ss.core.registry.Slot;
import tetra.ss.core.run.Timers;

/** Answers other networks as this one treats its own listeners: check, record, check again, and only then agree. */
final class ConsentsGiven {
    private static final int MOST_CONSENTS = 100_000;

    private static final class Given {
        private final Slot service;

        /** Null until its record is on disk. */
        private Timers.@Nullable Timer timer;

        private boolean renewed = true;

        Given(Slot service) {
            this.service = service;
        }
    }

    private final Consents.Parts core;
    private final Map<Consents.Key, Given> standing = new LinkedHashMap<>();

    ConsentsGiven(Consents.Parts core) {
        this.core = core;
    }

    /** A renewal that is not known, as after a restart, is a new request. It ends its task. */
    void consider(Slot service, Consents.Key key, Runnable then) {
        Given known = standing.get(key);
        if (known != null) {
            renew(key, known);
            then.run();
            return;
        }
        Optional<String> flaw = flawOf(service, key);
        Consumer<Boolean> conclude = agreed -> {
            if (agreed) {
                record(service, key);
            } else {
                refuse(service, key, flaw.orElse("not authorized"));
            }
            then.run();
        };
        if (flaw.isPresent()) {
            conclude.accept(false);
        } else {
            service.call(own -> own.consentsTo(key.matter().access()), conclude, fault -> conclude.accept(false));
        }
    }

    void end(Consents.Key key, String reason) {
        Given given = standing.remove(key);
        if (given != null && given.timer != null) {
            given.timer.cancel();
            core.audit().note(event(key, AuditEvent.Kind.ENDED, "ended, " + reason));
        }
    }

    void withdrawUngranted() {
        withdrawWhere(key -> !isGranted(key), "grant withdrawn");
    }

    void withdrawAllOf(Slot service) {
        withdrawWhere(key -> requireNonNull(standing.get(key)).service.equals(service), "service stopped");
    }

    void withdrawWhere(Predicate<Consents.Key> condition, String reason) {
        standing.keySet().stream().filter(condition).toList().forEach(key -> withdraw(key, reason));
    }

    private void renew(Consents.Key key, Given given) {
        given.renewed = true;
        if (!isOurAffair(key)) {
            withdraw(key, "no longer that network's to ask");
        } else if (given.timer != null) {
            answer(given.service, key, ConsentPdu.Step.YES);
        }
    }

    private Optional<String> flawOf(Slot service, Consents.Key key) {
        if (!isOurAffair(key) || !key.matter().access().permission().name().startsWith(service.name() + ".")) {
            return Optional.of("not that network's to ask");
        }
        if (!core.isLicensed(service)) {
            return Optional.of("not licensed");
        }
        if (!isGranted(key)) {
            return Optional.of("not authorized");
        }
        return standing.size() >= MOST_CONSENTS ? Optional.of("too many") : Optional.empty();
    }

    /** A peer asks only about a user whom it serves, and learns nothing of grants that do not bear on this network. */
    private boolean isOurAffair(Consents.Key key) {
        Directory directory = core.guarded();
        Access access = key.matter().access();
        return directory.servingNetwork(access.target()).equals(key.peer())
                && (access.target().mni().equals(directory.network())
                        || key.matter()
                                .group()
                                .filter(group -> group.mni().equals(directory.network()))
                                .isPresent()
                        || (key.matter().act() == ConsentPdu.Act.ATTACHMENT
                                && !directory.isAbroad(access.asker().identity())));
    }

    private boolean isGranted(Consents.Key key) {
        Access access = key.matter().access();
        return core.grants().holds(access.listener(), access.permission(), access.target());
    }

    private void record(Slot service, Consents.Key key) {
        boolean lasts = key.matter().act() != ConsentPdu.Act.FORCED_RELEASE;
        Given given = new Given(service);
        standing.put(key, given);
        core.audit()
                .commit(
                        List.of(event(key, lasts ? AuditEvent.Kind.STARTED : AuditEvent.Kind.DONE, "given")),
                        lasts ? List.of(core.audit().sessionsOpen()) : List.of(),
                        written -> {
                            // The disk took a while, and the grant or the listening may have gone meanwhile.
                            boolean agreed = standing.remove(key, given) && written && isGranted(key);
                            if (!written) {
                                refuse(service, key, "not recorded");
                                return;
                            }
                            if (!agreed) {
                                core.audit().note(event(key, AuditEvent.Kind.ENDED, "ended before it was sent"));
                            } else if (lasts) {
                                standing.put(key, given);
                                awaitRenewal(key, given);
                            }
                            answer(service, key, agreed ? ConsentPdu.Step.YES : ConsentPdu.Step.NO);
                        });
    }

    /** It takes a whole quiet period, so that a clock that leaps ends nothing. */
    private void awaitRenewal(Consents.Key key, Given given) {
        long period = (long) Consents.RENEWAL_MILLIS + core.engine().settings().isiTimeoutMillis();
        given.timer = core.engine().timers().after(period, () -> {
            if (given.renewed) {
                given.renewed = false;
                awaitRenewal(key, given);
            } else {
                withdraw(key, "not renewed");
            }
        });
    }

    private void withdraw(Consents.Key key, String reason) {
        Slot service = requireNonNull(standing.get(key)).service;
        end(key, reason);
        answer(service, key, ConsentPdu.Step.NO);
    }

    private void refuse(Slot service, Consents.Key key, String reason) {
        core.audit().note(event(key, AuditEvent.Kind.REFUSED, "refused, " + reason));
        answer(service, key, ConsentPdu.Step.NO);
    }

    /** If it is lost, the peer's own time-out refuses in its place. */
    private void answer(Slot service, Consents.Key key, ConsentPdu.Step step) {
        core.send(service, key.peer(), new ConsentPdu(step, key.matter()), reject -> {});
    }

    private static AuditEvent event(Consents.Key key, AuditEvent.Kind kind, String what) {
        ConsentPdu.Matter matter = key.matter();
        String group = matter.group().map(called -> ", group " + called).orElse("");
        String act = matter.act().name().toLowerCase(Locale.ROOT).replace('_', ' ');
        return matter.access()
                .event(
                        kind,
                        "session " + Integer.toUnsignedString(matter.reference()) + " of network " + key.peer() + group
                                + ": consent to " + act + " " + what);
    }
}
