package tetra.ss.core.isi;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.isi.Apdu;
import tetra.ss.api.isi.IsiInbox;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.codec.identity.Mni;
import tetra.ss.core.run.Engine;

/** Takes APDUs in, and sees to it that an Invoke which is sent again is not carried out twice. */
public final class Inbox implements IsiInbox {
    private static final int MOST_REMEMBERED = 200_000;

    /** A peer may use an id again, so it is the same Invoke only if its contents are the same too. */
    private record Seen(Way way, Apdu.Invoke invoke) {}

    private static final class Memory {
        private final long until;
        private @Nullable Apdu refusal;

        Memory(long until) {
            this.until = until;
        }
    }

    private final Engine engine;
    private final Carriers carriers;
    private final Outbox outbox;
    private final Arrivals arrivals;
    private final Mni network;
    private final Map<Seen, Memory> seen = new LinkedHashMap<>();

    public Inbox(Engine engine, Carriers carriers, Outbox outbox, Arrivals arrivals, Mni network) {
        this.engine = engine;
        this.carriers = carriers;
        this.outbox = outbox;
        this.arrivals = arrivals;
        this.network = network;
    }

    @Override
    public CompletionStage<Void> receive(Mni peer, byte[] apdu) {
        return accept(Way.to(peer), apdu.clone());
    }

    @Override
    public CompletionStage<Void> receiveInCall(long call, Mni peer, byte[] apdu) {
        if (call <= 0) {
            throw new IllegalArgumentException("call id " + call + " is not above zero");
        }
        return accept(new Way(peer, call), apdu.clone());
    }

    private CompletionStage<Void> accept(Way way, byte[] octets) {
        CompletableFuture<Void> taken = new CompletableFuture<>();
        CompletableFuture<Void> handled = new CompletableFuture<>();
        boolean admitted = engine.admit(false, handled, () -> {
            if (!carriers.isStarting() && !way.peer().equals(network)) {
                engine.counters().count("isi.received");
                taken.complete(null);
                engine.gate().pass(() -> handle(way, octets, () -> handled.complete(null)));
            } else {
                handled.complete(null);
                taken.completeExceptionally(
                        new RefusedException(Refusal.FAILED, "there is no ANF-ISISS entity for that peer"));
            }
        });
        return admitted ? taken : failedFuture(new RefusedException(Refusal.BUSY, "core is overloaded or stopping"));
    }

    private void handle(Way way, byte[] octets, Runnable done) {
        if (!carriers.hasEntity()) {
            carriers.refuseForLackOfEntity(way, octets);
            done.run();
            return;
        }
        Apdu apdu = carriers.read(way, octets, network).orElseGet(() -> new Apdu.Faulty(Optional.empty()));
        if (apdu instanceof Apdu.Invoke invoke) {
            invoked(way, invoke, done);
            return;
        }
        done.run();
        if (apdu instanceof Apdu.Unsupported error) {
            outbox.unsupported(way, error);
        } else if (apdu instanceof Apdu.Failure failure) {
            outbox.failed(way, failure);
        } else if (apdu instanceof Apdu.Faulty faulty) {
            engine.counters().count("isi.unreadable");
            faulty.reply().ifPresent(reply -> carriers.refuse(way, reply));
        }
    }

    private void invoked(Way way, Apdu.Invoke invoke, Runnable done) {
        long now = engine.clock().elapsedMillis();
        for (Iterator<Memory> oldest = seen.values().iterator(); oldest.hasNext() && oldest.next().until <= now; ) {
            oldest.remove();
        }
        Seen key = new Seen(way, invoke);
        Memory earlier = seen.get(key);
        if (earlier != null) {
            // An answer is an Invoke of ours, which is repeated by itself. Only a refusal may have been lost.
            engine.counters().count("isi.duplicate");
            Optional.ofNullable(earlier.refusal).ifPresent(refusal -> carriers.refuse(way, refusal));
            done.run();
        } else if (seen.size() >= MOST_REMEMBERED) {
            carriers.refuse(way, new Apdu.Failure(OptionalInt.of(invoke.id()), Apdu.Cause.RESOURCE_LIMITATION));
            done.run();
        } else {
            Memory memory = new Memory(now + 2L * engine.settings().isiTimeoutMillis());
            seen.put(key, memory);
            arrivals.handle(way, invoke, refusal -> {
                memory.refusal = refusal.orElse(null);
                refusal.ifPresent(apdu -> carriers.refuse(way, apdu));
                done.run();
            });
        }
    }
}
