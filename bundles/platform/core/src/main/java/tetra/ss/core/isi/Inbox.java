package tetra.ss.core.isi;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.isi.Apdu;
import tetra.ss.api.isi.IsiInbox;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.codec.identity.Mni;
import tetra.ss.core.run.Admission;
import tetra.ss.core.run.Counters;
import tetra.ss.core.run.HoldGate;
import tetra.ss.core.run.Settings;
import tetra.ss.core.state.StateReader;
import tetra.ss.core.state.StateWriter;

/** Takes APDUs in, and sees to it that an Invoke which is sent again is not carried out twice. */
public final class Inbox implements IsiInbox {

    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Unread(IsiConnection connection, byte[] octets) {}

    private final SwitchClock clock;
    private final HoldGate gate;
    private final Admission admission;
    private final Counters counters;
    private final Supplier<Settings> settings;
    private final IsiTransport transport;
    private final Outbox outbox;
    private final InvokeHandler handler;
    private final Mni network;
    private final ReceivedInvokes received = new ReceivedInvokes();

    /** Null until core begins to hand over. */
    private @Nullable List<Unread> forSuccessor;

    public Inbox(
            SwitchClock clock,
            HoldGate gate,
            Admission admission,
            Counters counters,
            Supplier<Settings> settings,
            IsiTransport transport,
            Outbox outbox,
            InvokeHandler handler,
            Mni network) {
        this.clock = clock;
        this.gate = gate;
        this.admission = admission;
        this.counters = counters;
        this.settings = settings;
        this.transport = transport;
        this.outbox = outbox;
        this.handler = handler;
        this.network = network;
    }

    @Override
    public CompletionStage<Void> receive(Mni peer, byte[] apdu) {
        return accept(IsiConnection.to(peer), apdu.clone());
    }

    @Override
    public CompletionStage<Void> receiveInCall(long call, Mni peer, byte[] apdu) {
        if (call <= 0) {
            throw new IllegalArgumentException("call id " + call + " is not above zero");
        }
        return accept(new IsiConnection(peer, call), apdu.clone());
    }

    /** From now on, an APDU that was held is kept for the next core. */
    public void beginHandOver() {
        forSuccessor = new ArrayList<>();
    }

    public void save(StateWriter out) {
        received.save(out);
        out.list(requireNonNull(forSuccessor), unread -> {
            ApduFormat.write(out, unread.connection());
            out.bytes(unread.octets());
        });
    }

    public void restore(StateReader in) {
        received.restore(in);
        in.each(() -> accept(ApduFormat.connection(in), in.bytes()));
    }

    private CompletionStage<Void> accept(IsiConnection connection, byte[] octets) {
        CompletableFuture<Void> taken = new CompletableFuture<>();
        CompletableFuture<Void> handled = new CompletableFuture<>();
        boolean admitted = admission.admit(false, handled, () -> {
            if (!transport.isStarting() && !connection.peer().equals(network)) {
                counters.count("isi.received");
                taken.complete(null);
                // Which service it needs is not known until it is read. Its call's events must not overtake it.
                gate.pass(
                        connection.call(),
                        () -> true,
                        () -> handleOrGiveUp(connection, octets, () -> handled.complete(null)));
            } else {
                handled.complete(null);
                taken.completeExceptionally(
                        new RefusedException(Refusal.FAILED, "there is no ANF-ISISS entity for that peer"));
            }
        });
        return admitted ? taken : failedFuture(new RefusedException(Refusal.BUSY, "core is overloaded or stopping"));
    }

    private void handleOrGiveUp(IsiConnection connection, byte[] octets, Runnable done) {
        try {
            handle(connection, octets, done);
        } catch (RuntimeException | Error e) {
            done.run();
            throw e;
        }
    }

    private void handle(IsiConnection connection, byte[] octets, Runnable done) {
        if (forSuccessor != null) {
            forSuccessor.add(new Unread(connection, octets));
            done.run();
            return;
        }
        if (!transport.hasEntity()) {
            transport.refuseForLackOfEntity(connection, octets);
            done.run();
            return;
        }
        Apdu apdu = transport.read(connection, octets, network).orElseGet(() -> new Apdu.Faulty(Optional.empty()));
        if (apdu instanceof Apdu.Invoke invoke) {
            invoked(connection, invoke, done);
            return;
        }
        done.run();
        if (apdu instanceof Apdu.Unsupported error) {
            outbox.unsupported(connection, error);
        } else if (apdu instanceof Apdu.Failure failure) {
            outbox.failed(connection, failure);
        } else if (apdu instanceof Apdu.Faulty faulty) {
            counters.count("isi.unreadable");
            faulty.reply().ifPresent(reply -> transport.refuse(connection, withKnownCause(connection, reply)));
        }
    }

    /** The entity keeps nothing, so it cannot know whose Invoke a ReturnResult is for. */
    private Apdu.Failure withKnownCause(IsiConnection connection, Apdu.Failure reply) {
        return reply.cause() == Apdu.Cause.RESULT_FOR_UNKNOWN_INVOKE
                        && reply.id().stream().anyMatch(id -> outbox.knows(connection, id))
                ? new Apdu.Failure(reply.id(), Apdu.Cause.RESULT_UNEXPECTED)
                : reply;
    }

    private void invoked(IsiConnection connection, Apdu.Invoke invoke, Runnable done) {
        long keepMillis = 2L * settings.get().isiTimeoutMillis();
        received.begin(connection, invoke, clock.elapsedMillis(), keepMillis)
                .ifPresentOrElse(operation -> handler.handle(connection, invoke, operation, done), () -> {
                    // An answer is an Invoke of ours, which is repeated by itself.
                    counters.count("isi.duplicate");
                    done.run();
                    received.refusalOf(connection, invoke).ifPresent(refusal -> transport.refuse(connection, refusal));
                });
    }
}
