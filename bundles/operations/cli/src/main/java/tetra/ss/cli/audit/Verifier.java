package tetra.ss.cli.audit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.audit.AuditChain;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditRecord;

/** Walks a trail's lines, sealing each anew, and keeps the first fault. */
final class Verifier {
    /** The keys that have sealed every record so far. */
    private final List<AuditChain> keys;

    private final Optional<AuditHead> known;
    private AuditHead head = AuditHead.EMPTY;
    private @Nullable String fault;

    Verifier(List<AuditChain> keys, Optional<AuditHead> known) {
        this.keys = new ArrayList<>(keys);
        this.known = known;
    }

    /** Takes the next line, and returns whether it is worth reading on. */
    boolean accept(String line) {
        if (fault != null) {
            return false;
        }
        long expected = head.number() + 1;
        AuditRecord found;
        try {
            found = AuditRecord.parse(line);
        } catch (IllegalArgumentException e) {
            return fail("record " + expected + " was edited: it cannot be read");
        }
        if (found.number() != expected) {
            return fail(
                    "record " + expected + " was removed or reordered: record " + found.number() + " is in its place");
        }
        // Comparing whole lines also catches an edit that reads back as the same values.
        keys.removeIf(key -> !key.next(head, found.time(), found.event()).line().equals(line));
        if (keys.isEmpty()) {
            return fail(
                    "record " + expected + " was edited" + (expected == 1 ? ", or this is not the trail's key" : ""));
        }
        head = AuditHead.of(found);
        if (known.filter(earlier -> earlier.number() == expected && !earlier.equals(head))
                .isPresent()) {
            return fail("record " + expected + " is not the one in the given head: the trail was rewritten");
        }
        return true;
    }

    Optional<String> finish() {
        return Optional.ofNullable(fault)
                .or(() -> known.filter(earlier -> earlier.number() > head.number())
                        .map(earlier -> "the tail was cut: the trail ends at record " + head.number()
                                + ", and the given head is record " + earlier.number()));
    }

    AuditHead head() {
        return head;
    }

    private boolean fail(String what) {
        fault = what;
        return false;
    }
}
