package tetra.ss.core.dispatch;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Call;
import tetra.ss.api.host.RunningCall;
import tetra.ss.core.call.CallTable;
import tetra.ss.core.listening.ReportedListening;
import tetra.ss.core.registry.ServiceRegistry;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.HoldGate;
import tetra.ss.core.run.Sequencer;
import tetra.ss.core.run.Timers;

/** Takes the switch's report of its running calls, as a standby gives it when it becomes active. */
public final class SwitchOver {
    /** Each may cost a command and a few records. */
    private static final int MAX_CALLS_IN_A_SLICE = 256;

    private final CoreThread thread;
    private final Timers timers;
    private final HoldGate gate;
    private final ServiceRegistry registry;
    private final CallTable calls;
    private final CallDispatcher dispatcher;
    private final ReportedListening listening;
    private final Sequencer<Boolean> reports;

    private volatile boolean switchReports;
    private Timers.@Nullable Timer reportDue;

    public SwitchOver(
            CoreThread thread,
            Timers timers,
            HoldGate gate,
            ServiceRegistry registry,
            CallTable calls,
            CallDispatcher dispatcher,
            ReportedListening listening) {
        this.thread = thread;
        this.timers = timers;
        this.gate = gate;
        this.registry = registry;
        this.calls = calls;
        this.dispatcher = dispatcher;
        this.listening = listening;
        reports = new Sequencer<>(thread::soon);
    }

    /** Accepts a report from any thread. Call events wait until it is entered, except those of emergency calls. */
    public CompletionStage<Void> accept(List<RunningCall> running) {
        switchReports = true;
        Report report = new Report(running);
        return thread.post(() -> reports.run(true, report::begin)) ? report.done : completedFuture(null);
    }

    /** Tells whether the switch has shown that it reports its calls to each core that it connects to. */
    public boolean switchReports() {
        return switchReports;
    }

    /**
     * Carries on from the last core.
     *
     * @param reportWithinMillis present if events were lost, so that the sessions need the switch's word
     */
    public void resume(boolean switchReports, OptionalInt reportWithinMillis) {
        this.switchReports = switchReports;
        long lastSerial = listening.lastSerial();
        reportWithinMillis.ifPresent(
                millis -> reportDue = timers.after(millis, () -> listening.endUnconfirmed(lastSerial)));
    }

    /** Tells whether the state still lacks the switch's word. */
    public boolean awaitsReport() {
        return reportDue != null;
    }

    private final class Report {
        private final CompletableFuture<Void> done = new CompletableFuture<>();
        private final Set<Long> listed = new HashSet<>();
        private final Iterator<RunningCall> running;
        private Iterator<CallTable.Entry> known = Collections.emptyIterator();

        Report(List<RunningCall> reported) {
            List<RunningCall> copy = List.copyOf(reported);
            copy.forEach(one -> listed.add(one.call().id()));
            running = copy.iterator();
        }

        void begin() {
            if (reportDue != null) {
                reportDue.cancel();
                reportDue = null;
            }
            gate.shut(this);
            calls.forgetReleases();
            known = calls.entries().iterator();
            slice();
        }

        private void slice() {
            // Each step has left its iterator before it can fail, so the next slice goes on behind it.
            thread.onFailure(fault -> thread.later(this::slice));
            for (int left = MAX_CALLS_IN_A_SLICE; left > 0; left--) {
                if (known.hasNext()) {
                    dropUnlessListed(known.next());
                } else if (running.hasNext()) {
                    enter(running.next());
                } else {
                    finish();
                    return;
                }
            }
            thread.later(this::slice);
        }

        private void dropUnlessListed(CallTable.Entry entry) {
            if (!entry.isGone() && !listed.contains(entry.call().id())) {
                listening.callGone(entry.call().id());
                dispatcher.expireNow(entry.call());
            }
        }

        private void enter(RunningCall one) {
            Call call = one.call();
            if (calls.find(call.id())
                    .filter(old -> !old.caller().identity().equals(call.caller().identity()))
                    .isPresent()) {
                listening.callGone(call.id());
            }
            if (calls.adopt(call, one.connected())) {
                listening.check(one);
            }
        }

        /** A service that takes charge looks at the running calls, so that is what it is told. */
        private void finish() {
            if (!listed.isEmpty()) {
                registry.slots().forEach(ServiceSlot::startAgain);
            }
            gate.open(this);
            reports.done(true);
            done.complete(null);
        }
    }
}
