package tetra.ss.core.isi;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.isi.Apdu;
import tetra.ss.api.isi.IsiMessage;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.core.run.Engine;
import tetra.ss.core.run.Timers;

/** The Invokes that we have sent: repeats them (11.1.4), and turns their failures into the rejects of 11.2.2. */
public final class Outbox {
    private static final int MOST_FAILURES = 3;
    private static final int PAUSE_MILLIS = 200;
    private static final int MOST_KEPT = 200_000;
    private static final int MAX_IDS_TRIED = 1_000;

    /**
     * What the sender of an Invoke wants to know.
     *
     * @param awaitsAnswer whether silence after delivery is an ISI problem
     * @param rejected gets the rejects, at most once
     * @param settled runs once, when nothing more is waited for
     * @param takenAtOnce runs if the peer takes the first attempt, which shows that the link is sound
     */
    record Interest(boolean awaitsAnswer, Consumer<List<SsPdu>> rejected, Runnable settled, Runnable takenAtOnce) {
        static Interest told(Consumer<List<SsPdu>> rejected) {
            return new Interest(false, rejected, () -> {}, () -> {});
        }

        static Interest reply(Runnable takenAtOnce) {
            return new Interest(false, rejects -> {}, () -> {}, takenAtOnce);
        }
    }

    private record Key(Mni peer, int id) {}

    private static final class Sent {
        private final Way way;
        private final Apdu.Invoke invoke;
        private final Interest interest;
        private Timers.@Nullable Timer timer;
        private int attempts;
        private int failures;
        private boolean taken;
        private boolean settled;
        private boolean ended;

        Sent(Way way, Apdu.Invoke invoke, Interest interest) {
            this.way = way;
            this.invoke = invoke;
            this.interest = interest;
        }
    }

    private final Engine engine;
    private final Carriers carriers;
    private final Questions questions;
    private final Answered answered;
    private final Map<Key, Sent> kept = new LinkedHashMap<>();

    /** Requests that await an answer, for the peers that do not say which Invoke they answer. */
    private final Map<Tsi, Sent> byAsker = new HashMap<>();

    private final InvokeIds ids = new InvokeIds();
    private final Predicate<SsPdu> isReject;

    private boolean closed;

    public Outbox(Engine engine, Carriers carriers, Predicate<SsPdu> isReject) {
        this.isReject = isReject;
        this.engine = engine;
        this.carriers = carriers;
        questions = new Questions(engine);
        answered = new Answered(engine);
    }

    /** Gives up on everything that is still awaited, as core stops. */
    public void close() {
        closed = true;
        List.copyOf(kept.values()).stream().filter(sent -> !sent.settled).forEach(this::giveUp);
    }

    /** Sends a PDU of core's own to a network, and passes on its reject if it gets one. */
    public void tell(Mni peer, SsPdu pdu, Consumer<SsPdu> rejected) {
        send(
                Way.to(peer),
                IsiMessage.of(IsiMessage.Route.NETWORK_TO_NETWORK, List.of(pdu)),
                OptionalInt.empty(),
                Interest.told(rejects -> rejected.accept(rejects.get(0))));
    }

    Questions questions() {
        return questions;
    }

    void send(Way way, IsiMessage message, OptionalInt answers, Interest interest) {
        OptionalInt id = closed || kept.size() >= MOST_KEPT ? OptionalInt.empty() : freeId(way.peer());
        Sent sent = new Sent(way, new Apdu.Invoke(id.orElse(0), message, answers), interest);
        if (id.isEmpty()) {
            engine.counters().countFull("isi-outbox");
            end(sent, rejects(sent, pdu -> SsPdu.isiProblem(pdu.type())));
            return;
        }
        kept.put(new Key(way.peer(), id.getAsInt()), sent);
        if (interest.awaitsAnswer()) {
            message.source().ifPresent(asker -> byAsker.put(asker, sent));
        }
        sent.timer = engine.timers().after(engine.settings().isiTimeoutMillis(), () -> {
            if (sent.taken && !interest.awaitsAnswer()) {
                end(sent, List.of());
            } else {
                giveUp(sent);
            }
        });
        attempt(sent);
    }

    /** An Invoke that was delivered is kept only in case of an error, so it gives way when its id comes round. */
    private OptionalInt freeId(Mni peer) {
        for (int tried = 0; tried < MAX_IDS_TRIED; tried++) {
            int id = ids.next(peer);
            Sent holder = kept.get(new Key(peer, id));
            if (holder == null) {
                return OptionalInt.of(id);
            }
            if (holder.settled && holder.taken) {
                end(holder, List.of());
                return OptionalInt.of(id);
            }
        }
        return OptionalInt.empty();
    }

    boolean knows(Way way, int id) {
        return find(way, id).isPresent();
    }

    /**
     * Tells whether SS PDUs for a radio answer a request that is over. One that we do not know counts as over: it may
     * have got "ISI problem" long ago, or from the core before this one.
     */
    boolean isLate(Way way, Apdu.Invoke arrived) {
        return arrived.answers().stream().anyMatch(id -> find(way, id).isEmpty() && !answered.mayGoOn(way, id));
    }

    /** Ends the request whose answer has been passed on. */
    void answered(Way way, Apdu.Invoke arrived) {
        requestOf(way, arrived).ifPresent(sent -> {
            answered.add(way, sent.invoke.id());
            end(sent, List.of());
        });
    }

    /** Ends a request with "ISI problem", if the peer says that what could not be passed on was its answer. */
    void barred(Way way, Apdu.Invoke arrived) {
        if (arrived.answers().isPresent()) {
            requestOf(way, arrived).ifPresent(this::giveUp);
        }
    }

    /** Case b. The peer has dealt with the PDUs that it does not name. */
    void unsupported(Way way, Apdu.Unsupported error) {
        find(way, error.id()).ifPresent(sent -> {
            List<SsPdu> named = sent.invoke.message().pdus().stream()
                    .flatMap(pdu -> Stream.of(
                            SsPdu.notSupported(pdu.type()), SsPdu.actionNotSupported(pdu.type(), pdu.pduType())))
                    .filter(error.rejects()::contains)
                    .toList();
            end(sent, named.isEmpty() ? rejects(sent, pdu -> SsPdu.notSupported(pdu.type())) : named);
        });
    }

    /** Cases c and d. */
    void failed(Way way, Apdu.Failure failure) {
        failure.id().stream().boxed().flatMap(id -> find(way, id).stream()).forEach(sent -> {
            if (failure.cause() == Apdu.Cause.NO_ENTITY) {
                end(sent, rejects(sent, pdu -> SsPdu.notSupported(pdu.type())));
            } else {
                retry(sent, 0);
            }
        });
    }

    private void attempt(Sent sent) {
        int attempt = ++sent.attempts;
        sent.taken = false;
        carriers.whenReady(sent.way, () -> {
            if (sent.ended) {
                return;
            }
            long withdrawn = carriers.linksWithdrawn();
            carriers.send(sent.way, sent.invoke)
                    .ifPresentOrElse(
                            taking -> engine.thread().await(taking, (unused, fault) -> {
                                if (attempt == sent.attempts && !sent.ended) {
                                    linkAnswered(sent, fault == null, withdrawn != carriers.linksWithdrawn());
                                }
                            }),
                            () -> giveUp(sent));
        });
    }

    private void linkAnswered(Sent sent, boolean taken, boolean linkWent) {
        sent.taken = taken;
        if (taken && sent.attempts == 1) {
            sent.interest.takenAtOnce().run();
        }
        if (!taken && linkWent) {
            // An update says nothing about the peer, so only the time-out bounds these repeats.
            repeat(sent, 0);
        } else if (!taken) {
            // The first repeat is prompt, so that it keeps its place among what follows.
            retry(sent, PAUSE_MILLIS * sent.failures);
        } else if (!sent.interest.awaitsAnswer()) {
            settle(sent);
        }
    }

    private void retry(Sent sent, int pauseMillis) {
        if (++sent.failures >= MOST_FAILURES) {
            giveUp(sent);
        } else {
            repeat(sent, pauseMillis);
        }
    }

    private void repeat(Sent sent, int pauseMillis) {
        engine.counters().count("isi.repeated");
        if (pauseMillis == 0) {
            attempt(sent);
            return;
        }
        engine.thread().working();
        engine.timers().after(pauseMillis, () -> {
            engine.thread().finished();
            attempt(sent);
        });
    }

    private void giveUp(Sent sent) {
        if (!sent.ended) {
            engine.counters().count("rejects.isi-problem");
            end(sent, rejects(sent, pdu -> SsPdu.isiProblem(pdu.type())));
        }
    }

    private void end(Sent sent, List<SsPdu> rejects) {
        sent.ended = true;
        kept.remove(new Key(sent.way.peer(), sent.invoke.id()), sent);
        if (sent.timer != null) {
            sent.timer.cancel();
        }
        sent.invoke.message().source().ifPresent(asker -> byAsker.remove(asker, sent));
        try {
            if (!rejects.isEmpty()) {
                sent.interest.rejected().accept(rejects);
            }
        } finally {
            settle(sent);
        }
    }

    private Optional<Sent> requestOf(Way way, Apdu.Invoke arrived) {
        return arrived.answers().isPresent()
                ? find(way, arrived.answers().getAsInt())
                : arrived.message()
                        .destination()
                        .map(byAsker::get)
                        .filter(sent ->
                                sent.way.equals(way) && typeOf(sent.invoke).equals(typeOf(arrived)));
    }

    private Optional<Sent> find(Way way, int id) {
        return Optional.ofNullable(kept.get(new Key(way.peer(), id))).filter(sent -> sent.way.equals(way));
    }

    private static void settle(Sent sent) {
        if (!sent.settled) {
            sent.settled = true;
            sent.interest.settled().run();
        }
    }

    private List<SsPdu> rejects(Sent sent, UnaryOperator<SsPdu> reject) {
        return sent.invoke.message().pdus().stream()
                .filter(isReject.negate())
                .map(reject)
                .toList();
    }

    private static SsType typeOf(Apdu.Invoke invoke) {
        return invoke.message().pdus().get(0).type();
    }
}
