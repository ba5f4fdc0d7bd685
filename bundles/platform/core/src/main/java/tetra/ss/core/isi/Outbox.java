package tetra.ss.core.isi;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.isi.Apdu;
import tetra.ss.api.isi.IsiMessage;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Counters;
import tetra.ss.core.run.Settings;
import tetra.ss.core.run.Timers;
import tetra.ss.core.state.StateReader;
import tetra.ss.core.state.StateWriter;

/** The Invokes that we have sent: repeats them (11.1.4), and turns their failures into the rejects of 11.2.2. */
public final class Outbox {
    private static final int MAX_FAILURES = 3;
    private static final int PAUSE_MILLIS = 200;
    private static final int MAX_KEPT = 200_000;
    private static final int MAX_IDS_TRIED = 1_000;

    /**
     * What the sender of an Invoke wants to know.
     *
     * @param awaitsAnswer whether silence after delivery is an ISI problem
     * @param rejected gets the rejects, at most once
     * @param settled runs once, when nothing more is waited for
     * @param takenAtOnce runs if the peer takes the first attempt, which shows that the link is sound
     */
    record Interest(
            boolean awaitsAnswer,
            Consumer<List<SsPdu>> rejected,
            Runnable settled,
            Runnable takenAtOnce,
            Sender sender) {
        static Interest told(Consumer<List<SsPdu>> rejected) {
            return new Interest(false, rejected, () -> {}, () -> {}, Sender.CORE);
        }

        static Interest reply(Runnable takenAtOnce) {
            return new Interest(false, rejects -> {}, () -> {}, takenAtOnce, Sender.CORE);
        }
    }

    /** Whom the next core must tell of an Invoke's failure: a radio, a service, or nobody. */
    record Sender(Optional<Tsi> radio, Optional<String> service) {
        static final Sender CORE = new Sender(Optional.empty(), Optional.empty());

        static Sender radio(Tsi radio) {
            return new Sender(Optional.of(radio), Optional.empty());
        }

        static Sender service(String name) {
            return new Sender(Optional.empty(), Optional.of(name));
        }
    }

    private record Key(Mni peer, int id) {}

    private static final class Sent {
        private final IsiConnection connection;
        private final Apdu.Invoke invoke;
        private final Interest interest;
        private Timers.@Nullable Timer timer;
        private int attempts;
        private int failures;
        private boolean taken;
        private boolean settled;
        private boolean ended;
        private boolean turnEnded;

        Sent(IsiConnection connection, Apdu.Invoke invoke, Interest interest) {
            this.connection = connection;
            this.invoke = invoke;
            this.interest = interest;
        }

        void endTurn() {
            if (!turnEnded) {
                turnEnded = true;
                interest.settled().run();
            }
        }
    }

    private final CoreThread thread;
    private final Timers timers;
    private final SwitchClock clock;
    private final Counters counters;
    private final Supplier<Settings> settings;
    private final IsiTransport transport;
    private final OpenRequests openRequests;
    private final AnsweredInvokes answered;
    private final Map<Key, Sent> kept = new LinkedHashMap<>();

    /** Requests that await an answer, for the peers that do not say which Invoke they answer. */
    private final Map<Tsi, Sent> byAsker = new HashMap<>();

    private final InvokeIds ids = new InvokeIds();
    private final Predicate<SsPdu> isReject;

    private boolean closed;
    private boolean handingOver;

    public Outbox(
            CoreThread thread,
            Timers timers,
            SwitchClock clock,
            Counters counters,
            Supplier<Settings> settings,
            IsiTransport transport,
            Predicate<SsPdu> isReject) {
        this.thread = thread;
        this.timers = timers;
        this.clock = clock;
        this.counters = counters;
        this.settings = settings;
        this.isReject = isReject;
        this.transport = transport;
        openRequests = new OpenRequests(clock, settings);
        answered = new AnsweredInvokes(clock, settings);
    }

    /** Gives up on everything that is still awaited, as core stops. */
    public void close() {
        closed = true;
        List.copyOf(kept.values()).stream().filter(sent -> !sent.settled).forEach(this::giveUp);
    }

    /** Sends a PDU of core's own to a network, and passes on its reject if it gets one. */
    public void tell(Mni peer, SsPdu pdu, Consumer<SsPdu> rejected) {
        send(
                IsiConnection.to(peer),
                IsiMessage.of(IsiMessage.Route.NETWORK_TO_NETWORK, List.of(pdu)),
                OptionalInt.empty(),
                Interest.told(rejects -> rejected.accept(rejects.get(0))));
    }

    OpenRequests openRequests() {
        return openRequests;
    }

    void send(IsiConnection connection, IsiMessage message, OptionalInt answers, Interest interest) {
        OptionalInt id = closed || kept.size() >= MAX_KEPT ? OptionalInt.empty() : freeId(connection.peer());
        Sent sent = new Sent(connection, new Apdu.Invoke(id.orElse(0), message, answers), interest);
        if (id.isEmpty()) {
            counters.countFull("isi-outbox");
            end(sent, rejects(sent, pdu -> SsPdu.isiProblem(pdu.type())));
            return;
        }
        keep(sent, clock.elapsedMillis() + settings.get().isiTimeoutMillis());
        attempt(sent);
        if (handingOver) {
            thread.soon(sent::endTurn);
        }
    }

    /** Lets the requests that wait behind an Invoke have their turn, in which they are kept for the next core too. */
    public void beginHandOver() {
        handingOver = true;
        List.copyOf(kept.values()).forEach(Sent::endTurn);
    }

    public void save(StateWriter out) {
        out.list(
                kept.values(),
                sent -> new SavedInvoke(
                                sent.connection,
                                sent.invoke,
                                sent.interest.sender(),
                                sent.interest.awaitsAnswer(),
                                sent.taken,
                                sent.settled,
                                sent.failures,
                                requireNonNull(sent.timer).due())
                        .write(out));
        openRequests.save(out);
        answered.save(out);
        ids.save(out);
    }

    /** What the peer is not known to have is sent again. It knows a repeat by its id. */
    void restore(StateReader in, Function<SavedInvoke, Interest> interests) {
        in.each(() -> {
            SavedInvoke saved = SavedInvoke.read(in);
            Sent sent = new Sent(saved.connection(), saved.invoke(), interests.apply(saved));
            sent.attempts = 1;
            sent.failures = saved.failures();
            sent.taken = saved.taken();
            sent.settled = saved.settled();
            keep(sent, saved.due());
            if (!sent.taken) {
                thread.post(() -> attempt(sent));
            }
        });
        openRequests.restore(in);
        answered.restore(in);
        ids.restore(in);
    }

    private void keep(Sent sent, long due) {
        kept.put(new Key(sent.connection.peer(), sent.invoke.id()), sent);
        if (sent.interest.awaitsAnswer()) {
            sent.invoke.message().source().ifPresent(asker -> byAsker.put(asker, sent));
        }
        sent.timer = timers.at(due, () -> {
            if (sent.taken && !sent.interest.awaitsAnswer()) {
                end(sent, List.of());
            } else {
                giveUp(sent);
            }
        });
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

    boolean knows(IsiConnection connection, int id) {
        return find(connection, id).isPresent();
    }

    /**
     * Tells whether SS PDUs for a radio answer a request that is over. One that we do not know counts as over: it may
     * have got "ISI problem" long ago, or from the core before this one.
     */
    boolean isLate(IsiConnection connection, Apdu.Invoke arrived) {
        return arrived.answers().stream()
                .anyMatch(id -> find(connection, id).isEmpty() && !answered.mayGoOn(connection, id));
    }

    /** Ends the request whose answer has been passed on. */
    void answered(IsiConnection connection, Apdu.Invoke arrived) {
        requestOf(connection, arrived).ifPresent(sent -> {
            answered.add(connection, sent.invoke.id());
            end(sent, List.of());
        });
    }

    /** Ends a request with "ISI problem", if the peer says that what could not be passed on was its answer. */
    void barred(IsiConnection connection, Apdu.Invoke arrived) {
        if (arrived.answers().isPresent()) {
            requestOf(connection, arrived).ifPresent(this::giveUp);
        }
    }

    /** The peer does not support the PDUs that it names, and has dealt with the others (11.1.2). */
    void unsupported(IsiConnection connection, Apdu.Unsupported error) {
        find(connection, error.id()).ifPresent(sent -> {
            List<SsPdu> named = sent.invoke.message().pdus().stream()
                    .flatMap(pdu -> Stream.of(
                            SsPdu.notSupported(pdu.type()), SsPdu.actionNotSupported(pdu.type(), pdu.pduType())))
                    .filter(error.rejects()::contains)
                    .toList();
            end(sent, named.isEmpty() ? rejects(sent, pdu -> SsPdu.notSupported(pdu.type())) : named);
        });
    }

    /** The peer has no entity, or could not use the Invoke (11.1.3 and 11.1.4). */
    void failed(IsiConnection connection, Apdu.Failure failure) {
        failure.id().stream()
                .boxed()
                .flatMap(id -> find(connection, id).stream())
                .forEach(sent -> {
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
        transport.whenReady(sent.connection, () -> {
            if (sent.ended) {
                return;
            }
            long withdrawn = transport.linksWithdrawn();
            transport
                    .send(sent.connection, sent.invoke)
                    .ifPresentOrElse(
                            taking -> thread.await(taking, (unused, fault) -> {
                                if (attempt == sent.attempts && !sent.ended) {
                                    linkAnswered(sent, fault == null, withdrawn != transport.linksWithdrawn());
                                }
                            }),
                            () -> {
                                // The next core waits for the link or the entity.
                                if (!handingOver) {
                                    giveUp(sent);
                                }
                            });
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
        if (++sent.failures >= MAX_FAILURES) {
            giveUp(sent);
        } else {
            repeat(sent, pauseMillis);
        }
    }

    private void repeat(Sent sent, int pauseMillis) {
        counters.count("isi.repeated");
        if (pauseMillis == 0) {
            attempt(sent);
            return;
        }
        thread.working();
        timers.after(pauseMillis, () -> {
            thread.finished();
            attempt(sent);
        });
    }

    private void giveUp(Sent sent) {
        if (!sent.ended) {
            counters.count("rejects.isi-problem");
            end(sent, rejects(sent, pdu -> SsPdu.isiProblem(pdu.type())));
        }
    }

    private void end(Sent sent, List<SsPdu> rejects) {
        sent.ended = true;
        kept.remove(new Key(sent.connection.peer(), sent.invoke.id()), sent);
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

    private Optional<Sent> requestOf(IsiConnection connection, Apdu.Invoke arrived) {
        return arrived.answers().isPresent()
                ? find(connection, arrived.answers().getAsInt())
                : arrived.message()
                        .destination()
                        .map(byAsker::get)
                        .filter(sent -> sent.connection.equals(connection)
                                && typeOf(sent.invoke).equals(typeOf(arrived)));
    }

    private Optional<Sent> find(IsiConnection connection, int id) {
        return Optional.ofNullable(kept.get(new Key(connection.peer(), id)))
                .filter(sent -> sent.connection.equals(connection));
    }

    private static void settle(Sent sent) {
        sent.settled = true;
        sent.endTurn();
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
