package tetra.ss.health;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.apache.felix.hc.api.Result;

/** Turns rises in core's counters into findings, for five minutes from when each is noticed. Thread-safe. */
final class CounterAlarms {
    private static final long MEMORY_MILLIS = TimeUnit.MINUTES.toMillis(5);

    private record Alarm(String bundle, String counter, Result.Status status, String problem, String remedy) {}

    private record Rise(long count, long noticed) {}

    private static final List<Alarm> ALL = List.of(
            new Alarm(
                    "core",
                    "audit.failures",
                    Result.Status.CRITICAL,
                    "the audit trail could not be written, so listening is refused",
                    "Check the store's disk or server, and the file core.auditKeyFile"),
            new Alarm(
                    "core",
                    "audit.refused",
                    Result.Status.CRITICAL,
                    "the audit trail could not take a record",
                    "Check the store's disk or server, and the file core.auditKeyFile"),
            new Alarm(
                    "core",
                    "faults.core",
                    Result.Status.CRITICAL,
                    "core's own code failed, and work was answered without services",
                    "See the log. After an OutOfMemoryError, give the JVM more heap"),
            new Alarm(
                    "core",
                    "emergency.without-services",
                    Result.Status.CRITICAL,
                    "core did not decide an emergency call in time, and it went on without services",
                    "Take a thread dump, and check how fast the switch's Directory answers"),
            full("live-table", "a service's live table", "See which service logs it, and roll that back"),
            full("timers", "a service's table of timers", "See which service logs it, and roll that back"),
            full("commits", "a service's queue for the disk", "Check the store's disk or server"),
            full("heap", "the store's share of the heap", "Remove data, or give the JVM more heap"),
            full("background-jobs", "a queue of background jobs", "Take a thread dump to see what holds it up"),
            warning(
                    "core",
                    "calls.expired",
                    "calls were forgotten because their release never came",
                    "Have the host adapter report the release of every call"),
            warning(
                    "core",
                    "trace.faults",
                    "messages are missing from traces",
                    "See the log, and check how fast the switch's Directory answers"),
            warning(
                    "isiss",
                    "full.isi-outbox",
                    "too many PDUs were waiting for other networks, and more were refused",
                    "Check ss:peers"),
            warning(
                    "core",
                    "overload",
                    "work was turned away",
                    "Find the source of the load with ss:trace, or raise core.maxWaiting"),
            warning(
                    "core",
                    "held.overflow",
                    "held work went on without its service",
                    "Upgrade with ss:deploy, which holds nothing, or raise core.maxWaiting"),
            warning(
                    "core",
                    "timeouts",
                    "requests had no result in time",
                    "Check the store, and how fast the switch carries out call commands"),
            warning(
                    "core",
                    "calls.untracked",
                    "the table of calls was full",
                    "Have the host adapter report the release of every call"),
            warning(
                    "core",
                    "faults.directory",
                    "the switch's Directory threw",
                    "See the log, and run the conformance suite on the host adapter"),
            warning(
                    "core",
                    "faults.downlink",
                    "the switch's Downlink threw",
                    "See the log, and run the conformance suite on the host adapter"),
            warning(
                    "core",
                    "faults.call-control",
                    "the switch's CallControl threw",
                    "See the log, and run the conformance suite on the host adapter"),
            warning(
                    "core",
                    "faults.entitlements",
                    "the entitlement service threw, which denies the feature",
                    "Repair it, or roll it back"),
            warning(
                    "isiss",
                    "faults.isi",
                    "the entity, a link or the switch's IsiHost threw",
                    "See the log, and roll back what was last upgraded"),
            warning(
                    "isiss",
                    "isi.unreadable",
                    "a peer sent APDUs that cannot be read",
                    "Agree the encoding with its operator"),
            warning(
                    "isiss",
                    "isi.forbidden",
                    "a peer spoke for users that are not its own",
                    "Check that both networks agree on who has migrated"),
            warning(
                    "isiss",
                    "rejects.isi-problem",
                    "PDUs could not be delivered to another network",
                    "Check ss:peers, and that the licence covers isi"));

    private final Map<String, Rise> rises = new HashMap<>();
    private final LongSupplier elapsedMillis;

    CounterAlarms(LongSupplier elapsedMillis) {
        this.elapsedMillis = elapsedMillis;
    }

    void ofBundle(String bundle, Map<String, Long> counters, Findings findings) {
        ALL.stream().filter(alarm -> alarm.bundle().equals(bundle)).forEach(alarm -> raise(alarm, counters, findings));
    }

    void ofService(String name, Map<String, Long> counters, Findings findings) {
        raise(
                warning(
                        name,
                        "faults." + name,
                        name + " threw, and was passed over",
                        "See the log; if it was lately upgraded, run ss:rollback"),
                counters,
                findings);
    }

    private synchronized void raise(Alarm alarm, Map<String, Long> counters, Findings findings) {
        long count = counters.getOrDefault(alarm.counter(), 0L);
        long now = elapsedMillis.getAsLong();
        Rise rise = rises.merge(
                alarm.counter(),
                new Rise(count, now),
                (earlier, latest) -> earlier.count() == count ? earlier : latest);
        if (count > 0 && now - rise.noticed() < MEMORY_MILLIS) {
            findings.add(
                    alarm.status(), alarm.problem() + " (" + alarm.counter() + " is " + count + ")", alarm.remedy());
        }
    }

    private static Alarm full(String counter, String what, String remedy) {
        return warning("core", "full." + counter, what + " was full, and work was refused", remedy);
    }

    private static Alarm warning(String bundle, String counter, String problem, String remedy) {
        return new Alarm(bundle, counter, Result.Status.WARN, problem, remedy);
    }
}
