package tetra.ss.handover;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.ShortData;
import tetra.ss.api.call.ShortMessage;
import tetra.ss.api.handover.Handover;
import tetra.ss.api.host.MobilityEvent;
import tetra.ss.api.host.RunningCall;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.host.UserEvent;
import tetra.ss.api.isi.IsiInbox;
import tetra.ss.api.isi.IsiProfiles;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

/** Core as the switch and the links see it, whichever core runs. Thread-safe. */
final class Relay implements SupplementaryServices, IsiInbox, IsiProfiles {
    private static final long PAUSE_NANOS = 50_000;

    private final HeldWork held;
    private final Runnable review;

    /** The threads that may have seen a core, and have not yet given it their work. */
    private final AtomicInteger entering = new AtomicInteger();

    /** @param review does what has fallen due */
    Relay(HeldWork held, Runnable review) {
        this.held = held;
        this.review = review;
    }

    /** Holds all further work, and waits until core has what was let through. */
    void hold(int holdMillis) {
        held.hold(holdMillis);
        long limit = System.nanoTime() + TimeUnit.SECONDS.toNanos(1);
        while (entering.get() > 0 && System.nanoTime() - limit < 0) {
            LockSupport.parkNanos(PAUSE_NANOS);
        }
    }

    /** Written out, so that a call event allocates nothing here. */
    @Override
    public CompletionStage<Decision> decide(CallEvent event) {
        entering.incrementAndGet();
        try {
            Handover.Target core = held.core();
            if (core != null) {
                return core.services().decide(event);
            }
        } finally {
            entering.decrementAndGet();
        }
        CompletionStage<Decision> later = held.add(event, false);
        return later == null ? decide(event) : later;
    }

    @Override
    public CompletionStage<Void> facility(Requester sender, Bits uFacility) {
        return pass(core -> core.services().facility(sender, uFacility), Relay::refused);
    }

    @Override
    public boolean takes(CallEvent.Kind kind) {
        // Every core that can open this relay knows the kinds that came with it.
        Handover.Target core = held.core();
        return core == null
                ? kind.compareTo(CallEvent.Kind.RETRIEVE) <= 0
                : core.services().takes(kind);
    }

    @Override
    public CompletionStage<Optional<ShortMessage>> route(ShortMessage message) {
        Supplier<CompletionStage<Optional<ShortMessage>>> asItIs = () -> completedFuture(Optional.of(message));
        return pass(core -> core.services().route(message), asItIs, mayWait(message.emergency()));
    }

    @Override
    public void report(UserEvent event) {
        tell(core -> core.report(event));
    }

    @Override
    public CompletionStage<Coverage> decideShortData(ShortData message) {
        return pass(
                core -> core.services().decideShortData(message),
                () -> completedFuture(Coverage.EVERYWHERE),
                mayWait(message.emergency()));
    }

    @Override
    public void mobility(MobilityEvent event) {
        tell(core -> core.mobility(event));
    }

    @Override
    public void sitesChanged() {
        tell(SupplementaryServices::sitesChanged);
    }

    @Override
    public CompletionStage<Void> takeOver(List<RunningCall> calls) {
        List<RunningCall> copy = List.copyOf(calls);
        return pass(core -> core.services().takeOver(copy), () -> completedFuture(null));
    }

    /** Requests may be held for long, and a switch that waited for them would not carry out a stopping core's commands. */
    @Override
    public CompletionStage<Void> idle() {
        if (held.core() == null) {
            review.run();
            if (held.core() == null && !held.anyUndecided()) {
                return completedFuture(null);
            }
        }
        return pass(core -> core.services().idle(), () -> completedFuture(null));
    }

    @Override
    public CompletionStage<Void> receive(Mni peer, byte[] apdu) {
        byte[] copy = apdu.clone();
        return pass(core -> core.inbox().receive(peer, copy), Relay::refused);
    }

    @Override
    public CompletionStage<Void> receiveInCall(long call, Mni peer, byte[] apdu) {
        if (call <= 0) {
            throw new IllegalArgumentException("call id " + call + " is not above zero");
        }
        byte[] copy = apdu.clone();
        return pass(core -> core.inbox().receiveInCall(call, peer, copy), Relay::refused);
    }

    @Override
    public CompletionStage<List<Bits>> export(Tsi user) {
        return pass(core -> core.profiles().export(user), Relay::refused);
    }

    @Override
    public CompletionStage<List<Bits>> adopt(Tsi visitor, List<Bits> profiles) {
        List<Bits> copy = List.copyOf(profiles);
        return pass(core -> core.profiles().adopt(visitor, copy), Relay::refused);
    }

    @Override
    public CompletionStage<List<Bits>> exportGroup(Tsi group) {
        return pass(core -> core.profiles().exportGroup(group), Relay::refused);
    }

    @Override
    public CompletionStage<List<Bits>> adoptGroup(Tsi group, List<Bits> profiles) {
        List<Bits> copy = List.copyOf(profiles);
        return pass(core -> core.profiles().adoptGroup(group, copy), Relay::refused);
    }

    private boolean mayWait(boolean emergency) {
        return !emergency && (held.core() != null || !held.isOverdue());
    }

    private void tell(Consumer<SupplementaryServices> notice) {
        pass(
                core -> {
                    notice.accept(core.services());
                    return completedFuture(true);
                },
                () -> completedFuture(false));
    }

    private <T> CompletionStage<T> pass(
            Function<Handover.Target, CompletionStage<T>> call, Supplier<CompletionStage<T>> withoutCore) {
        return pass(call, withoutCore, true);
    }

    private <T> CompletionStage<T> pass(
            Function<Handover.Target, CompletionStage<T>> call,
            Supplier<CompletionStage<T>> withoutCore,
            boolean mayWait) {
        entering.incrementAndGet();
        try {
            Handover.Target core = held.core();
            if (core != null) {
                return call.apply(core);
            }
        } finally {
            entering.decrementAndGet();
        }
        CompletionStage<T> later = mayWait ? held.add(call, withoutCore) : withoutCore.get();
        return later == null ? pass(call, withoutCore) : later;
    }

    private static <T> CompletionStage<T> refused() {
        return failedFuture(new RefusedException(Refusal.BUSY, "no core is running"));
    }
}
