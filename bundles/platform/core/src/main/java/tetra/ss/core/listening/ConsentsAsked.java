package tetra.ss.core.listening;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.host.Directory;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Listening;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.core.registry.Slot;
import tetra.ss.core.run.Settings;
import tetra.ss.core.run.Timers;

/** The consents that this network's sessions rest on. */
final class ConsentsAsked {
    private static final int REMINDER_MILLIS = 3_000;

    /** Why listening may not begin or go on. */
    record Objection(Listening.Outcome outcome, String words) {}

    /** The asking of all the networks that one act concerns. */
    final class Petition {
        private final Slot service;
        private final ConsentPdu.Matter matter;
        private final Set<Mni> networks;
        private final Set<Mni> awaited = new HashSet<>();
        private final Consumer<Objection> withdrawn;
        private @Nullable Consumer<Optional<Objection>> decided;
        /** The end of the round, or between rounds the start of the next. */
        private Timers.@Nullable Timer timer;

        private Timers.@Nullable Timer reminder;
        private boolean over;

        private Petition(Slot service, ConsentPdu.Matter matter, Set<Mni> networks, Consumer<Objection> withdrawn) {
            this.service = service;
            this.matter = matter;
            this.networks = networks;
            this.withdrawn = withdrawn;
        }

        /** Passes on, exactly once, the first objection or that there is none. */
        void ask(Consumer<Optional<Objection>> then) {
            if (networks.isEmpty()) {
                then.accept(Optional.empty());
            } else if (!Consents.isSpokenBy(service) || !core.isLicensed(service)) {
                over = true;
                then.accept(Optional.of(unaskable()));
            } else {
                decided = then;
                networks.forEach(peer -> open.put(new Consents.Key(peer, matter), this));
                // The request that waits for this must get its own answer, before core gives up on it.
                Settings settings = core.engine().settings();
                beginRound(Math.min(settings.isiTimeoutMillis(), settings.requestTimeoutMillis() / 2));
                askAwaited();
            }
        }

        /** Tells the networks that the listening is over, or will not begin. */
        void end() {
            stop(new Objection(Listening.Outcome.NOT_POSSIBLE, "ended while other networks were asked"));
        }

        private void beginRound(int withinMillis) {
            awaited.addAll(networks);
            timer = after(withinMillis, () -> object(silence(awaited.iterator().next())));
        }

        private void renew() {
            if (Consents.isSpokenBy(service)) {
                beginRound(core.engine().settings().isiTimeoutMillis());
                keepAsking();
            } else {
                object(unaskable());
            }
        }

        /** A link that is being updated or reconfigured may lose a renewal or its answer, which must end nothing. */
        private void keepAsking() {
            reminder = after(REMINDER_MILLIS, this::keepAsking);
            askAwaited();
        }

        private void askAwaited() {
            for (Mni peer : List.copyOf(awaited)) {
                if (!over) {
                    core.send(
                            service,
                            peer,
                            new ConsentPdu(ConsentPdu.Step.ASK, matter),
                            reject -> rejectedBy(peer, reject));
                }
            }
        }

        private void rejectedBy(Mni peer, SsPdu reject) {
            if (reject.pduType() != SsPdu.ISI_PROBLEM) {
                object(refusal(peer));
            } else if (!isRunning()) {
                object(silence(peer));
            }
        }

        private void agreedBy(Mni peer) {
            if (!awaited.remove(peer) || !awaited.isEmpty()) {
                return;
            }
            cancelTimers();
            if (matter.act() == ConsentPdu.Act.FORCED_RELEASE) {
                forget();
            } else {
                timer = after(Consents.RENEWAL_MILLIS, this::renew);
            }
            decide(Optional.empty());
        }

        private boolean isRunning() {
            return !over && decided == null;
        }

        private Objection unaskable() {
            return new Objection(
                    Listening.Outcome.NOT_AUTHORIZED,
                    "network " + networks.iterator().next() + " cannot be asked");
        }

        private Timers.Timer after(int millis, Runnable task) {
            return core.engine().timers().after(millis, task);
        }

        private void cancelTimers() {
            requireNonNull(timer).cancel();
            if (reminder != null) {
                reminder.cancel();
            }
        }

        private void object(Objection objection) {
            boolean wasRunning = isRunning();
            stop(objection);
            if (wasRunning) {
                withdrawn.accept(objection);
            }
        }

        private void stop(Objection objection) {
            if (over || timer == null) {
                return;
            }
            cancelTimers();
            forget();
            networks.forEach(
                    peer -> core.send(service, peer, new ConsentPdu(ConsentPdu.Step.END, matter), reject -> {}));
            decide(Optional.of(objection));
        }

        private void forget() {
            over = true;
            networks.forEach(peer -> open.remove(new Consents.Key(peer, matter)));
        }

        private void decide(Optional<Objection> verdict) {
            Consumer<Optional<Objection>> waiting = decided;
            decided = null;
            if (waiting != null) {
                waiting.accept(verdict);
            }
        }
    }

    private final Consents.Parts core;
    private final Map<Consents.Key, Petition> open = new HashMap<>();

    ConsentsAsked(Consents.Parts core) {
        this.core = core;
    }

    /**
     * Prepares to ask whichever networks an act concerns; often there is none.
     *
     * @param call empty if it is still to be set up
     * @param withdrawn told if consent was given and is then lost
     */
    Petition petition(
            Slot service,
            long session,
            ConsentPdu.Act act,
            Access access,
            Optional<Call> call,
            Consumer<Objection> withdrawn) {
        Optional<Tsi> group =
                call.filter(Call::isGroupCall).map(known -> known.called().identity());
        Set<Mni> networks = new LinkedHashSet<>();
        Directory directory = core.directory();
        if (act != ConsentPdu.Act.LISTENING_CALL) {
            networks.add(access.target().mni());
            group.ifPresent(called -> networks.add(called.mni()));
            if (call.filter(known -> known.mode() != CallMode.ORDINARY).isPresent()) {
                networks.add(directory.servingNetwork(access.asker().identity()));
            }
        } else if (!directory.isAbroad(access.target())
                && !access.asker().identity().equals(access.target())) {
            networks.add(access.target().mni());
            // Each end of a listening call admits it by itself.
            networks.remove(directory.servingNetwork(access.listener()));
        }
        networks.remove(directory.network());
        return new Petition(service, new ConsentPdu.Matter((int) session, act, access, group), networks, withdrawn);
    }

    void agreed(Consents.Key key) {
        Optional.ofNullable(open.get(key)).ifPresent(petition -> petition.agreedBy(key.peer()));
    }

    void refused(Consents.Key key) {
        Optional.ofNullable(open.get(key)).ifPresent(petition -> petition.object(refusal(key.peer())));
    }

    private static Objection refusal(Mni peer) {
        return new Objection(Listening.Outcome.NOT_AUTHORIZED, "network " + peer + " does not consent");
    }

    private static Objection silence(Mni peer) {
        return new Objection(Listening.Outcome.NOT_POSSIBLE, "network " + peer + " does not answer");
    }
}
