package tetra.ss.scenarios.faults;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.store.Journal;
import tetra.ss.codec.identity.Tsi;

/** What a network's audit trail says, on disk, about who has begun to listen. Thread-safe. */
public final class Records {
    private static final Pattern SESSION =
            Pattern.compile("(session \\d+(?: of network [\\d-]+)?)(?:, call (\\d+))?.*");

    private final Supplier<Journal> journal;
    private final List<AuditEvent> started = new ArrayList<>();
    private final Map<String, AuditEvent> open = new HashMap<>();
    private long read;

    public Records(Supplier<Journal> journal) {
        this.journal = journal;
    }

    /** Tells whether a session has begun and not ended. One whose call was still to be made names none. */
    public synchronized boolean hasOpen(long call, Predicate<AuditEvent> wanted) {
        catchUp();
        return open.values().stream().filter(wanted).anyMatch(event -> {
            Matcher session = SESSION.matcher(event.detail());
            return session.matches() && (session.group(2) == null || Long.parseLong(session.group(2)) == call);
        });
    }

    synchronized boolean hasStarted(Predicate<AuditEvent> wanted) {
        catchUp();
        return started.stream().anyMatch(wanted);
    }

    public static Predicate<AuditEvent> of(Tsi holder, Permission permission, Tsi target) {
        return event -> event.holder().equals(holder)
                && event.permission().equals(permission)
                && event.target().contains(target);
    }

    private void catchUp() {
        for (String line : journal.get().read(read + 1, Integer.MAX_VALUE).values()) {
            read++;
            AuditEvent event = AuditRecord.parse(line).event();
            Matcher session = SESSION.matcher(event.detail());
            if (session.matches() && event.kind() == AuditEvent.Kind.STARTED) {
                started.add(event);
                open.put(session.group(1) + " over " + event.target(), event);
            } else if (session.matches() && event.kind() == AuditEvent.Kind.ENDED) {
                open.remove(session.group(1) + " over " + event.target());
            }
        }
    }
}
