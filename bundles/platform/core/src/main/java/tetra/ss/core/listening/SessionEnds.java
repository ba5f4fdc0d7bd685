package tetra.ss.core.listening;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.listening.Session;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.store.Store;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.run.CoreThread;
import tetra.ss.core.run.Problems;
import tetra.ss.core.run.Timers;

/** Ends sessions. One is over, and recorded as ended, only once the switch has taken the command. */
final class SessionEnds {
    private static final int RETRY_MILLIS = 500;
    private static final String PROBLEM = "listening.unended";

    private final CoreThread thread;
    private final Timers timers;
    private final SwitchCommands commands;
    private final Problems problems;
    private final NavigableMap<Long, OpenSession> unended = new TreeMap<>();
    private final SessionTable table;
    private final SessionRecords records;
    private final SavedSessions saved;
    private final BiConsumer<Session, String> observer;
    private final Sweep<OpenSession> retries;
    private boolean retrying;

    SessionEnds(
            CoreThread thread,
            Timers timers,
            SwitchClock clock,
            Store store,
            SwitchCommands commands,
            Problems problems,
            SessionTable table,
            SessionRecords records,
            BiConsumer<Session, String> observer) {
        this.thread = thread;
        this.timers = timers;
        this.commands = commands;
        this.problems = problems;
        this.table = table;
        this.records = records;
        this.observer = observer;
        saved = new SavedSessions(store, clock);
        retries = new Sweep<>(thread, timers, unended, this::retry, () -> {
            retrying = false;
            retryLater();
        });
        for (OpenSession entry : saved.load()) {
            table.add(entry);
            awaitSwitch(entry);
        }
        if (!unended.isEmpty()) {
            thread.post(retries::start);
        }
    }

    /** Has the switch undo a session, now or as soon as it can. The first reason stands. */
    void end(OpenSession entry, String reason) {
        if (!table.all().containsKey(entry.serial)) {
            return;
        }
        if (!entry.recorded || undo(entry)) {
            close(entry, reason);
        } else if (entry.ending == null) {
            entry.ending = reason;
            records.remark(entry, "the switch has not ended it yet, " + reason, List.of());
            awaitSwitch(entry);
            retryLater();
        }
    }

    /** Ends a session whose listener is known to hear no more, whether or not the switch takes the command. */
    void endWithoutRetry(OpenSession entry, String reason) {
        if (entry.recorded) {
            undo(entry);
        }
        close(entry, reason);
    }

    /** Forgets a session that the switch has nothing to undo for. */
    void close(OpenSession entry, String reason) {
        if (!table.remove(entry)) {
            return;
        }
        String ending = Objects.requireNonNullElse(entry.ending, reason);
        entry.ending = ending;
        observer.accept(entry.session, "ends, " + ending);
        if (entry.recorded) {
            records.end(entry, ending, saved.removing(entry));
        }
        if (unended.remove(entry.serial) != null && unended.isEmpty()) {
            problems.clear(PROBLEM);
        }
        entry.closed();
        if (entry.is(Session.Role.ATTACHED)) {
            for (OpenSession other :
                    table.on(entry.session.call(), entry.access().listener())) {
                if (other.is(Session.Role.INTRUDER)) {
                    close(other, ending);
                }
            }
        }
    }

    /** Ends a session as core stops or, failing that, leaves it to the next start. */
    void endOrSave(OpenSession entry) {
        end(entry, "core stopped");
        if (unended.containsKey(entry.serial)) {
            records.remark(entry, "core stops, and will end it at its next start", saved.saving(entry));
        }
    }

    /** Carries on with a session that the last core could not end. */
    void resume(OpenSession entry) {
        awaitSwitch(entry);
        thread.post(this::retryLater);
    }

    /** Tells whether the store keeps a session for the next core. */
    boolean isSaved(OpenSession entry) {
        return saved.has(entry);
    }

    boolean anyUnended() {
        return !unended.isEmpty();
    }

    private void awaitSwitch(OpenSession entry) {
        unended.put(entry.serial, entry);
        problems.raise(
                PROBLEM,
                Problem.critical(
                        "listening that must end goes on, because the switch's CallControl throws or is absent",
                        "Repair the host adapter; core keeps trying. Or release the calls that ss:listening shows,"
                                + " at the switch"));
    }

    private void retryLater() {
        if (!retrying && !unended.isEmpty()) {
            thread.onFailure(fault -> retryLater());
            timers.after(RETRY_MILLIS, retries::start);
            retrying = true;
        }
    }

    private int retry(OpenSession entry) {
        end(entry, requireNonNull(entry.ending));
        return Sweep.COST_OF_A_CHANGE + entry.heard.size();
    }

    private boolean undo(OpenSession entry) {
        long call = entry.session.call();
        Tsi listener = entry.access().listener();
        return commands.give(control -> {
            switch (entry.session.role()) {
                case ATTACHED -> control.detach(call, listener);
                case INTRUDER -> control.endIntrusion(call, listener);
                case OWNER -> {
                    // A switch that has restarted since may have given the number to another call.
                    if (entry.owner != null
                            || entry.reported
                            || control.participants(call)
                                    .containsAll(
                                            List.of(listener, entry.access().target()))) {
                        control.release(call, DisconnectCause.SWMI_REQUEST);
                    }
                }
            }
        });
    }
}
