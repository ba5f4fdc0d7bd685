package tetra.ss.core.request;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.core.monitor.RequestMeter;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.run.Admission;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Counters;
import tetra.ss.core.run.Deadlines;
import tetra.ss.core.run.Faults;
import tetra.ss.core.run.HoldGate;
import tetra.ss.core.run.InFlight;
import tetra.ss.core.run.RateLimit;
import tetra.ss.core.run.Sequencer;
import tetra.ss.core.run.Settings;
import tetra.ss.core.state.StateReader;
import tetra.ss.core.state.StateWriter;

/** Serves each user's PDUs in order, and likewise their Java calls. */
public final class RequestQueue {
    private static final int MAX_WAITING_PER_USER = 1_024;
    private static final int BURST_SECONDS = 10;

    /**
     * A radio's PDU that has not had its turn.
     *
     * @param peer the network that it goes to; empty for this one
     * @param call the call whose connection takes it there, or 0
     */
    public record Waiting(Requester sender, SsPdu pdu, Optional<Mni> peer, long call) {}

    private final CoreThread thread;
    private final HoldGate gate;
    private final Admission admission;
    private final Deadlines deadlines;
    private final InFlight inFlight;
    private final Counters counters;
    private final Supplier<Settings> settings;
    private final RateLimit radios;
    private final RequestChecks checks;
    private final RequestMeter meter;
    private final Sequencer<Tsi> order;
    /** Apart, so that a Java call, whose code may be about to go, never waits behind a held PDU. */
    private final Sequencer<Tsi> javaOrder;

    /** Null until core begins to hand over. */
    private @Nullable List<Waiting> forSuccessor;

    public RequestQueue(
            CoreThread thread,
            SwitchClock clock,
            HoldGate gate,
            Admission admission,
            Deadlines deadlines,
            InFlight inFlight,
            Counters counters,
            Supplier<Settings> settings,
            RequestChecks checks,
            RequestMeter meter) {
        this.thread = thread;
        this.gate = gate;
        this.admission = admission;
        this.deadlines = deadlines;
        this.inFlight = inFlight;
        this.counters = counters;
        this.settings = settings;
        this.meter = meter;
        this.checks = checks;
        radios = new RateLimit(clock);
        order = new Sequencer<>(thread::later);
        javaOrder = new Sequencer<>(thread::later);
    }

    public boolean isReject(SsPdu pdu) {
        return checks.isReject(pdu);
    }

    /** Serves a PDU whatever its sender's rate, and passes on its answers exactly once. */
    public void serve(Requester sender, SsPdu pdu, Consumer<List<SsPdu>> answered) {
        serve(sender, pdu, false, null, answered);
    }

    /** Likewise, but where it is {@code limited} the PDU counts against its radio's rate limit. */
    public void serve(Requester sender, SsPdu pdu, boolean limited, Consumer<List<SsPdu>> answered) {
        boolean excess = limited && isExcess(sender);
        serve(sender, pdu, excess, excess ? null : new Waiting(sender, pdu, Optional.empty(), 0), answered);
    }

    private void serve(
            Requester sender, SsPdu pdu, boolean excess, @Nullable Waiting asData, Consumer<List<SsPdu>> answered) {
        inTurn(
                sender,
                pdu,
                asData,
                answered,
                done -> checks.check(
                        sender,
                        pdu,
                        (slot, action) -> {
                            if (excess && action != Action.TERMINATION) {
                                checks.refuseExcess(slot, sender, pdu, done);
                                return;
                            }
                            if (action == Action.INVOCATION && !slot.has(Descriptor.Trait.INVOKED_WITHOUT_CALL)) {
                                done.accept(checks.actionNotSupported(pdu));
                                return;
                            }
                            slot.callAndSettle(
                                    settings.get().requestTimeoutMillis(),
                                    service -> service.request(sender, pdu).thenApply(List::copyOf),
                                    done,
                                    fault -> gate.pass(
                                            () -> checks.mustWait(pdu),
                                            () -> checks.refuse(
                                                    slot,
                                                    sender,
                                                    pdu,
                                                    Faults.asRefusal(fault).reason(),
                                                    done)));
                        },
                        done));
    }

    /** Answers a PDU whose carrier was damaged, without letting its service act on it. */
    public void refuseDamaged(Requester sender, SsPdu pdu, Consumer<List<SsPdu>> answered) {
        inTurn(sender, pdu, null, answered, done -> refuse(sender, pdu, Refusal.INVALID, done));
    }

    /** Serves a Java call, from any thread. It is not held: its code belongs to the version that was called. */
    public <T> CompletionStage<T> perform(
            ServiceSlot slot, Requester user, Action action, Supplier<CompletionStage<T>> operation) {
        Tsi key = requireNonNull(user, "user").identity();
        return admission.serve(result -> {
            meter.timing(slot, result);
            if (javaOrder.backlog(key) >= MAX_WAITING_PER_USER) {
                counters.count("refused.busy");
                result.completeExceptionally(
                        new RefusedException(Refusal.BUSY, "the user has too many requests waiting"));
                return;
            }
            inFlight.begin(result);
            result.whenComplete((value, fault) -> {
                javaOrder.done(key);
                inFlight.end(result);
            });
            Consumer<Throwable> failed = fault -> result.completeExceptionally(Faults.asRefusal(fault));
            javaOrder.run(key, () -> {
                thread.onFailure(fault -> failed.accept(Faults.ofCore(fault)));
                checks.check(slot, user, action)
                        .ifPresentOrElse(
                                failed,
                                () -> slot.run(
                                        operation,
                                        stage -> deadlines.settle(stage, result::complete, slot.reporting(failed)),
                                        failed));
            });
        });
    }

    /** Runs the job that passes a PDU on to another network, as {@link #serve} serves one here. */
    public void forwardInTurn(
            Waiting request, boolean limited, Consumer<List<SsPdu>> answered, Consumer<Consumer<List<SsPdu>>> job) {
        Requester sender = request.sender();
        SsPdu pdu = request.pdu();
        boolean excess = limited && isExcess(sender);
        inTurn(
                sender,
                pdu,
                excess ? null : request,
                answered,
                excess ? done -> checks.checkExcess(sender, pdu, () -> job.accept(done), done) : job);
    }

    /** Takes a user's turn for a request that an earlier core has sent on, and returns what ends that turn. */
    public Runnable occupy(Tsi user) {
        return order.begin(user) ? () -> order.done(user) : () -> {};
    }

    /** From now on, a radio's PDU whose turn comes is kept for the next core. */
    public void beginHandOver() {
        forSuccessor = new ArrayList<>();
    }

    /** Keeps a request for the next core if this one is handing over, and tells whether it did. */
    public boolean leavesToSuccessor(Waiting request) {
        return forSuccessor != null && forSuccessor.add(request);
    }

    public void save(StateWriter out) {
        out.list(requireNonNull(forSuccessor), request -> {
            out.user(request.sender());
            out.pdu(request.pdu());
            out.optional(request.peer(), out::network);
            out.number(request.call());
        });
    }

    /** Has each request that was kept begun again, once core runs. */
    public void restore(StateReader in, Consumer<Waiting> resume) {
        in.list(() -> new Waiting(in.user(), in.pdu(), in.optional(in::network), in.number()))
                .forEach(request -> thread.post(() -> resume.accept(request)));
    }

    private boolean isExcess(Requester sender) {
        int perSecond = settings.get().radioRequestsPerSecond();
        return perSecond > 0 && !radios.take(sender.identity().packed(), perSecond, BURST_SECONDS * perSecond);
    }

    /**
     * Runs a job after the user's earlier PDUs. It must pass on the answers exactly once.
     *
     * @param asData null if a successor could not do the job
     */
    private void inTurn(
            Requester sender,
            SsPdu pdu,
            @Nullable Waiting asData,
            Consumer<List<SsPdu>> reply,
            Consumer<Consumer<List<SsPdu>>> job) {
        Consumer<List<SsPdu>> answered = meter.timing(pdu, reply);
        counters.count("requests");
        Tsi key = sender.identity();
        if (order.backlog(key) >= MAX_WAITING_PER_USER) {
            gate.pass(() -> checks.mustWait(pdu), () -> refuse(sender, pdu, Refusal.BUSY, answered));
            return;
        }
        AtomicBoolean open = new AtomicBoolean(true);
        Consumer<List<SsPdu>> done = answers -> {
            if (open.get()) {
                order.done(key);
                open.set(false);
                answered.accept(answers);
            }
        };
        order.run(
                key,
                () -> gate.pass(() -> checks.mustWait(pdu), () -> {
                    thread.onFailure(fault -> done.accept(checks.actionNotSupported(pdu)));
                    if (asData != null && leavesToSuccessor(asData)) {
                        done.accept(List.of());
                    } else {
                        job.accept(done);
                    }
                }));
    }

    /** Gets the negative answer of a PDU's service. */
    public void refuse(Requester sender, SsPdu pdu, Refusal reason, Consumer<List<SsPdu>> answered) {
        checks.check(sender, pdu, (slot, action) -> checks.refuse(slot, sender, pdu, reason, answered), answered);
    }
}
