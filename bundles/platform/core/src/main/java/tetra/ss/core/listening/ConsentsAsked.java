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
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.host.Directory;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Listening;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.run.Settings;
import tetra.ss.core.run.Timers;
import tetra.ss.core.state.StateReader;
import tetra.ss.core.state.StateWriter;

/** The consents that this network's sessions rest on. */
final class ConsentsAsked {
    private static final int REMINDER_MILLIS = 3_000;

    /** Why listening may not begin or go on. */
    record Denial(Listening.Outcome outcome, String words) {}

    /** The asking of all the networks that one act concerns. */
    final class ConsentRequest {
        private final ServiceSlot service;
        private final ConsentPdu.Question question;
        private final Set<Mni> networks;
        private final Set<Mni> awaited = new HashSet<>();
        private final Consumer<Denial> withdrawn;
        private @Nullable Consumer<Optional<Denial>> decided;
        /** The end of the round, or between rounds the start of the next. */
        private Timers.@Nullable Timer timer;

        private Timers.@Nullable Timer reminder;
        private boolean over;

        private ConsentRequest(
                ServiceSlot service, ConsentPdu.Question question, Set<Mni> networks, Consumer<Denial> withdrawn) {
            this.service = service;
            this.question = question;
            this.networks = networks;
            this.withdrawn = withdrawn;
        }

        /** Passes on, exactly once, the first denial or that there is none. */
        void ask(Consumer<Optional<Denial>> then) {
            if (networks.isEmpty()) {
                then.accept(Optional.empty());
            } else if (!Consents.isSupportedBy(service) || !sender.isLicensed(service)) {
                over = true;
                then.accept(Optional.of(unaskable()));
            } else {
                decided = then;
                networks.forEach(peer -> open.put(new Consents.Key(peer, question), this));
                // The request that waits for this must get its own answer, before core gives up on it.
                Settings current = settings.get();
                beginRound(Math.min(current.isiTimeoutMillis(), current.requestTimeoutMillis() / 2));
                askAwaited();
            }
        }

        /** Tells the networks that the listening is over, or will not begin. */
        void end() {
            stop(new Denial(Listening.Outcome.NOT_POSSIBLE, "ended while other networks were asked"));
        }

        private void beginRound(int withinMillis) {
            awaited.addAll(networks);
            timer = after(withinMillis, () -> deny(silence(awaited.iterator().next())));
        }

        /** Writes a consent that stands. The next core asks again at once if it is being renewed. */
        void save(StateWriter out) {
            question.save(out);
            out.list(over ? Set.of() : networks, out::network);
            if (!over && !networks.isEmpty()) {
                out.flag(!awaited.isEmpty());
                out.moment(requireNonNull(timer).due());
            }
        }

        private void resume(boolean inRound, long due) {
            networks.forEach(peer -> open.put(new Consents.Key(peer, question), this));
            if (inRound) {
                awaited.addAll(networks);
                timer = timers.at(due, () -> deny(silence(awaited.iterator().next())));
                reminder = after(0, this::keepAsking);
            } else {
                timer = timers.at(due, this::renew);
            }
        }

        private void renew() {
            if (Consents.isSupportedBy(service) || service.descriptor().isEmpty()) {
                beginRound(settings.get().isiTimeoutMillis());
                keepAsking();
            } else {
                deny(unaskable());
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
                    sender.send(
                            service,
                            peer,
                            new ConsentPdu(ConsentPdu.Step.ASK, question),
                            reject -> rejectedBy(peer, reject));
                }
            }
        }

        private void rejectedBy(Mni peer, SsPdu reject) {
            if (reject.pduType() != SsPdu.ISI_PROBLEM) {
                deny(refusal(peer));
            } else if (!isRunning()) {
                deny(silence(peer));
            }
        }

        private void agreedBy(Mni peer) {
            if (!awaited.remove(peer) || !awaited.isEmpty()) {
                return;
            }
            cancelTimers();
            if (question.act() == ConsentPdu.Act.FORCED_RELEASE) {
                forget();
            } else {
                timer = after(Consents.RENEWAL_MILLIS, this::renew);
            }
            decide(Optional.empty());
        }

        private boolean isRunning() {
            return !over && decided == null;
        }

        private Denial unaskable() {
            return new Denial(
                    Listening.Outcome.NOT_AUTHORIZED,
                    "network " + networks.iterator().next() + " cannot be asked");
        }

        private Timers.Timer after(int millis, Runnable task) {
            return timers.after(millis, task);
        }

        private void cancelTimers() {
            requireNonNull(timer).cancel();
            if (reminder != null) {
                reminder.cancel();
            }
        }

        private void deny(Denial denial) {
            boolean wasRunning = isRunning();
            stop(denial);
            if (wasRunning) {
                withdrawn.accept(denial);
            }
        }

        private void stop(Denial denial) {
            if (over || timer == null) {
                return;
            }
            cancelTimers();
            forget();
            networks.forEach(
                    peer -> sender.send(service, peer, new ConsentPdu(ConsentPdu.Step.END, question), reject -> {}));
            decide(Optional.of(denial));
        }

        private void forget() {
            over = true;
            networks.forEach(peer -> open.remove(new Consents.Key(peer, question)));
        }

        private void decide(Optional<Denial> verdict) {
            Consumer<Optional<Denial>> waiting = decided;
            decided = null;
            if (waiting != null) {
                waiting.accept(verdict);
            }
        }
    }

    private final Timers timers;
    private final Supplier<Settings> settings;
    private final Directory directory;
    private final ConsentSender sender;
    private final Map<Consents.Key, ConsentRequest> open = new HashMap<>();

    ConsentsAsked(Timers timers, Supplier<Settings> settings, Directory directory, ConsentSender sender) {
        this.timers = timers;
        this.settings = settings;
        this.directory = directory;
        this.sender = sender;
    }

    /**
     * Prepares to ask whichever networks an act concerns; often there is none.
     *
     * @param call empty if it is still to be set up
     * @param withdrawn told if consent was given and is then lost
     */
    ConsentRequest request(
            ServiceSlot service,
            long session,
            ConsentPdu.Act act,
            Access access,
            Optional<Call> call,
            Consumer<Denial> withdrawn) {
        Optional<Tsi> group =
                call.filter(Call::isGroupCall).map(known -> known.called().identity());
        Set<Mni> networks = new LinkedHashSet<>();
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
        return new ConsentRequest(
                service, new ConsentPdu.Question((int) session, act, access, group), networks, withdrawn);
    }

    ConsentRequest restore(StateReader in, ServiceSlot service, Consumer<Denial> withdrawn) {
        ConsentRequest request = new ConsentRequest(
                service, ConsentPdu.Question.restore(in), new LinkedHashSet<>(in.list(in::network)), withdrawn);
        if (!request.networks.isEmpty()) {
            request.resume(in.flag(), in.moment());
        }
        return request;
    }

    void agreed(Consents.Key key) {
        Optional.ofNullable(open.get(key)).ifPresent(request -> request.agreedBy(key.peer()));
    }

    void refused(Consents.Key key) {
        Optional.ofNullable(open.get(key)).ifPresent(request -> request.deny(refusal(key.peer())));
    }

    private static Denial refusal(Mni peer) {
        return new Denial(Listening.Outcome.NOT_AUTHORIZED, "network " + peer + " does not consent");
    }

    private static Denial silence(Mni peer) {
        return new Denial(Listening.Outcome.NOT_POSSIBLE, "network " + peer + " does not answer");
    }
}
