package tetra.ss.core.dispatch;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import tetra.ss.api.call.Decision;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.core.call.CallTable;
import tetra.ss.core.listening.Sessions;
import tetra.ss.core.listening.SwitchCommands;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Counters;
import tetra.ss.core.run.Timers;

/** Drops the calls whose RELEASE never comes. The services are told by a RELEASE of core's own. */
public final class CallExpiry {
    private static final long PERIOD_MILLIS = Duration.ofMinutes(1).toMillis();

    /** A call that has had no event for this long, to within a period, is dropped if the switch has nobody in it. */
    private static final long ASK_AFTER_MILLIS = Duration.ofMinutes(10).toMillis();

    /** Likewise where the switch cannot be asked. */
    private static final long MAX_SILENCE_MILLIS = Duration.ofDays(1).toMillis();

    private static final int MAX_LOOKS_IN_A_SLICE = 1_024;
    private static final int MAX_QUESTIONS_IN_A_SLICE = 32;

    private final CoreThread thread;
    private final Timers timers;
    private final SwitchClock clock;
    private final Counters counters;
    private final CallTable calls;
    private final Sessions sessions;
    private final CallDispatcher dispatcher;
    private final SwitchCommands commands;

    public CallExpiry(
            CoreThread thread,
            Timers timers,
            SwitchClock clock,
            Counters counters,
            CallTable calls,
            Sessions sessions,
            CallDispatcher dispatcher,
            SwitchCommands commands) {
        this.thread = thread;
        this.timers = timers;
        this.clock = clock;
        this.counters = counters;
        this.calls = calls;
        this.sessions = sessions;
        this.dispatcher = dispatcher;
        this.commands = commands;
    }

    public void start() {
        timers.after(PERIOD_MILLIS, () -> slice(calls.entries().iterator()));
    }

    private void slice(Iterator<CallTable.Entry> entries) {
        thread.onFailure(fault -> start());
        calls.readClock();
        long now = clock.elapsedMillis();
        List<CompletableFuture<Decision>> told = new ArrayList<>();
        int questions = 0;
        for (int looks = 0;
                entries.hasNext() && looks < MAX_LOOKS_IN_A_SLICE && questions < MAX_QUESTIONS_IN_A_SLICE;
                looks++) {
            CallTable.Entry entry = entries.next();
            long silence = now - entry.lastEventMillis();
            if (silence >= ASK_AFTER_MILLIS && !entry.isGone()) {
                questions++;
                if (isOver(entry.call().id(), silence)) {
                    counters.count("calls.expired");
                    told.add(dispatcher.expire(entry.call()).toCompletableFuture());
                }
            }
        }
        // The next slice waits, so that the releases never fill core's queue.
        CompletableFuture.allOf(told.toArray(CompletableFuture<?>[]::new))
                .thenRun(() -> thread.post(entries.hasNext() ? () -> slice(entries) : this::start));
    }

    /** A session is never forgotten on a guess. */
    private boolean isOver(long call, long silence) {
        return commands.ask(control -> Optional.of(control.participants(call).isEmpty()), Optional.<Boolean>empty())
                .map(empty -> empty && sessions.endAllOn(call, "the switch no longer has the call"))
                .orElseGet(() -> silence >= MAX_SILENCE_MILLIS && !sessions.anyOn(call));
    }
}
