package tetra.ss.core.isi;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.isi.Apdu;
import tetra.ss.api.isi.IsiEntity;
import tetra.ss.api.isi.IsiHost;
import tetra.ss.api.isi.IsiLink;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Mni;
import tetra.ss.core.monitor.InstalledExtensions;
import tetra.ss.core.monitor.TraceRecorder;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Counters;
import tetra.ss.core.run.HoldGate;
import tetra.ss.core.run.Settings;
import tetra.ss.core.run.Timers;
import tetra.ss.core.state.StateReader;
import tetra.ss.core.state.StateWriter;

/** The entity, the links and the host's call connections. Work that needs one waits while it is being updated. */
public final class IsiTransport {
    private static final Logger LOG = LoggerFactory.getLogger(IsiTransport.class);

    /** The registered instances of one interface, the latest first. */
    private final class Registered<T> {
        private final Deque<T> present = new ConcurrentLinkedDeque<>();
        private final HoldGate waiting =
                new HoldGate(thread, counters, () -> settings.get().maxWaiting() / 2);
        private final boolean holdsCalls;
        private Timers.@Nullable Timer away;
        private long withdrawals;

        /** Whether it was awaited when core began to stop. */
        private boolean wasAway;

        Registered(boolean holdsCalls) {
            this.holdsCalls = holdsCalls;
        }

        void add(T instance) {
            present.addFirst(instance);
            stopHolding();
        }

        void remove(T instance, boolean forGood) {
            withdrawals++;
            if (present.remove(instance) && present.isEmpty() && !forGood) {
                awaitReturn();
            }
        }

        void awaitReturn() {
            away = timers.after(settings.get().holdMillis(), this::stopHolding);
            waiting.shut(this);
            if (holdsCalls) {
                gate.shut(this);
            }
        }

        boolean isExpected() {
            return wasAway || !present.isEmpty();
        }

        void stopHolding() {
            if (away != null) {
                away.cancel();
                away = null;
                waiting.open(this);
                gate.open(this);
            }
        }
    }

    private final CoreThread thread;
    private final Timers timers;
    private final SwitchClock clock;
    private final HoldGate gate;
    private final Counters counters;
    private final Supplier<Settings> settings;
    private final TraceRecorder recorder;
    private final InstalledExtensions installed;
    private final long started;
    private final Registered<IsiEntity> entities;
    private final Registered<IsiLink> links;
    private final AtomicReference<@Nullable IsiHost> host = new AtomicReference<>();

    public IsiTransport(
            CoreThread thread,
            Timers timers,
            SwitchClock clock,
            HoldGate gate,
            Counters counters,
            Supplier<Settings> settings,
            TraceRecorder recorder,
            InstalledExtensions installed) {
        this.thread = thread;
        this.timers = timers;
        this.clock = clock;
        this.gate = gate;
        this.counters = counters;
        this.settings = settings;
        this.recorder = recorder;
        this.installed = installed;
        started = clock.elapsedMillis();
        // A call's APDU must not be overtaken by the event of the message that carries it.
        entities = new Registered<>(true);
        links = new Registered<>(false);
    }

    /** Puts an entity in charge. Like the other changes, it may be called from any thread. */
    public void add(IsiEntity entity) {
        thread.post(() -> entities.add(entity));
    }

    public void add(IsiLink link) {
        installed.add(link);
        thread.post(() -> links.add(link));
    }

    public void remove(IsiEntity entity) {
        remove(entity, false);
    }

    /** Nothing is held for one that has been undeployed. */
    public void remove(IsiEntity entity, boolean forGood) {
        thread.post(() -> entities.remove(entity, forGood));
    }

    public void remove(IsiLink link) {
        remove(link, false);
    }

    public void remove(IsiLink link, boolean forGood) {
        installed.remove(link);
        thread.post(() -> links.remove(link, forGood));
    }

    public void use(IsiHost offered) {
        host.set(offered);
    }

    public void drop(IsiHost withdrawn) {
        host.compareAndSet(withdrawn, null);
    }

    /** Lets go of what is held, as core stops. */
    public void stopHolding() {
        for (Registered<?> kind : List.of(entities, links)) {
            kind.wasAway = kind.away != null;
            kind.stopHolding();
        }
    }

    /** Writes whether the next core must wait for an entity, and for a link. */
    public void save(StateWriter out) {
        out.flag(entities.isExpected());
        out.flag(links.isExpected());
    }

    public void restore(StateReader in) {
        for (Registered<?> kind : List.of(entities, links)) {
            if (in.flag()) {
                kind.awaitReturn();
            }
        }
    }

    /** Tells whether the entity may only be slower to start than core, so that it is too early to call it absent. */
    boolean isStarting() {
        return !hasEntity()
                && entities.away == null
                && clock.elapsedMillis() - started < settings.get().holdMillis();
    }

    /** May be called from any thread. */
    public boolean hasEntity() {
        return !entities.present.isEmpty();
    }

    /** Counts the links that have gone. One that goes fails whatever it had not delivered. */
    long linksWithdrawn() {
        return links.withdrawals;
    }

    void whenReady(IsiConnection connection, Runnable job) {
        entities.waiting.pass(() -> {
            if (connection.isInCall() || links.away == null) {
                job.run();
            } else {
                links.waiting.pass(() -> whenReady(connection, job));
            }
        });
    }

    Optional<Requester.SecurityClass> securityClassOf(Mni peer) {
        return linkTo(peer).flatMap(link -> guarded(() -> link.securityClassOf(peer)));
    }

    Optional<Apdu> read(IsiConnection connection, byte[] octets, Mni network) {
        Optional<Apdu> read =
                withEntity(entity -> connection.isInCall() ? entity.readInCall(octets) : entity.read(octets, network));
        read.ifPresent(apdu -> recorder.apdu(connection.peer(), connection.call(), /* sent= */ false, apdu));
        return read;
    }

    /** Returns a stage for the peer's taking of the APDU; nothing if there is no way to the peer at all. */
    Optional<CompletionStage<Void>> send(IsiConnection connection, Apdu apdu) {
        Optional<CompletionStage<Void>> sent =
                withEntity(entity -> entity.write(apdu)).flatMap(octets -> carry(connection, octets));
        sent.ifPresent(unused -> recorder.apdu(connection.peer(), connection.call(), /* sent= */ true, apdu));
        return sent;
    }

    /** Sends a ReturnError or Reject. If it is lost, the peer's own time-out takes its place. */
    void refuse(IsiConnection connection, Apdu refusal) {
        counters.count("isi.refused");
        whenReady(
                connection,
                () -> send(connection, refusal).ifPresent(taken -> thread.await(taken, (unused, fault) -> {})));
    }

    /** Rejects an APDU that no entity is there to read (11.1.3). */
    void refuseForLackOfEntity(IsiConnection connection, byte[] apdu) {
        NoEntityReject.rejectOf(apdu).ifPresent(reject -> {
            counters.count("isi.refused");
            whenReady(
                    connection,
                    () -> carry(connection, reject).ifPresent(taken -> thread.await(taken, (unused, fault) -> {})));
        });
    }

    <T> Optional<T> withHost(Function<IsiHost, T> use) {
        return guarded(() -> Optional.ofNullable(host.get()).map(use));
    }

    private Optional<CompletionStage<Void>> carry(IsiConnection connection, byte[] octets) {
        Optional<CompletionStage<Void>> sent = connection.isInCall()
                ? withHost(calls -> calls.sendInCall(connection.call(), connection.peer(), octets))
                        .filter(taken -> taken)
                        .map(taken -> completedFuture(null))
                : linkTo(connection.peer())
                        .flatMap(link -> guarded(() -> Optional.of(link.send(connection.peer(), octets))));
        sent.ifPresent(unused -> counters.count("isi.sent"));
        return sent;
    }

    private <T> Optional<T> withEntity(Function<IsiEntity, T> use) {
        return guarded(() -> Optional.ofNullable(entities.present.peek()).map(use));
    }

    private Optional<IsiLink> linkTo(Mni peer) {
        return links.present.stream()
                .filter(link -> guarded(() -> link.securityClassOf(peer)).isPresent())
                .findFirst();
    }

    private <T> Optional<T> guarded(Supplier<Optional<T>> foreign) {
        try {
            return foreign.get();
        } catch (RuntimeException | Error e) {
            if (Long.bitCount(counters.count("faults.isi")) == 1) {
                // The message could name a listener.
                LOG.error(
                        "The ISI's entity, link or host threw {}", e.getClass().getName());
            }
            return Optional.empty();
        }
    }
}
