package tetra.ss.core.request;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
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

/** Serves each user's PDUs in order, and likewise their Java calls. */
public final class RequestQueue {
    private static final int MAX_WAITING_PER_USER = 1_024;
    private static final int BURST_SECONDS = 10;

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
        serve(sender, pdu, false, answered);
    }

    /** Likewise, but where it is {@code limited} the PDU counts against its radio's rate limit. */
    public void serve(Requester sender, SsPdu pdu, boolean limited, Consumer<List<SsPdu>> answered) {
        boolean excess = limited && isExcess(sender);
        inTurn(
                sender,
                pdu,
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
        inTurn(sender, pdu, answered, done -> refuse(sender, pdu, Refusal.INVALID, done));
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
            Requester sender,
            SsPdu pdu,
            boolean limited,
            Consumer<List<SsPdu>> answered,
            Consumer<Consumer<List<SsPdu>>> job) {
        boolean excess = limited && isExcess(sender);
        inTurn(
                sender,
                pdu,
                answered,
                excess ? done -> checks.checkExcess(sender, pdu, () -> job.accept(done), done) : job);
    }

    private boolean isExcess(Requester sender) {
        int perSecond = settings.get().radioRequestsPerSecond();
        return perSecond > 0 && !radios.take(sender.identity().packed(), perSecond, BURST_SECONDS * perSecond);
    }

    /** Runs a job after the user's earlier PDUs. It must pass on the answers exactly once. */
    private void inTurn(Requester sender, SsPdu pdu, Consumer<List<SsPdu>> reply, Consumer<Consumer<List<SsPdu>>> job) {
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
                    job.accept(done);
                }));
    }

    /** Gets the negative answer of a PDU's service. */
    public void refuse(Requester sender, SsPdu pdu, Refusal reason, Consumer<List<SsPdu>> answered) {
        checks.check(sender, pdu, (slot, action) -> checks.refuse(slot, sender, pdu, reason, answered), answered);
    }
}
