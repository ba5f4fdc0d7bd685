package tetra.ss.cli.audit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.audit.AuditChain;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.audit.Rollback;

/** Walks a trail's lines, sealing each anew. After a fault it goes on from the seal that it finds there. */
final class Verifier {
    private static final int MAX_FAULTS_SHOWN = 20;
    /** With so many faults and no good record, it is no trail or not its key. */
    private static final int MAX_FAULTS_AT_START = 100;

    /** The keys that have sealed every good record so far. */
    private List<AuditChain> keys;

    private final Optional<AuditHead> known;
    private final List<String> faults = new ArrayList<>();
    /** Null after a line that cannot be read. */
    private @Nullable AuditHead previous = AuditHead.EMPTY;

    private AuditHead head = AuditHead.EMPTY;
    private long expected = 1;
    private long faultCount;
    private long good;
    private long unchecked;

    Verifier(List<AuditChain> keys, Optional<AuditHead> known) {
        this.keys = keys;
        this.known = known;
    }

    /** Takes the next line, and returns whether it is worth reading on. */
    boolean accept(String line) {
        if (hasGivenUp()) {
            return false;
        }
        AuditRecord found;
        AuditHead reached;
        try {
            found = AuditRecord.parse(line);
            reached = AuditHead.of(found);
        } catch (IllegalArgumentException e) {
            fail("record " + expected++ + " was edited: it cannot be read");
            previous = null;
            return true;
        }
        check(found, line);
        if (known.filter(earlier -> earlier.number() == found.number() && !earlier.equals(reached))
                .isPresent()) {
            fail("record " + found.number() + " is not the one in the given head: the trail was rewritten");
        }
        previous = reached;
        head = reached.number() > head.number() ? reached : head;
        expected = found.number() + 1;
        return true;
    }

    /** Returns nothing if the trail is intact, and otherwise the faults in order, and how much is good. */
    List<String> finish() {
        if (!hasGivenUp()) {
            known.filter(earlier -> earlier.number() > head.number())
                    .ifPresent(earlier -> fail("the tail was cut: the trail ends at record " + head.number()
                            + ", and the given head is record " + earlier.number()));
        }
        if (faults.isEmpty() || good == 0) {
            return faults.stream().limit(1).toList();
        }
        List<String> report = new ArrayList<>(faults);
        if (faultCount > faults.size()) {
            report.add("and " + (faultCount - faults.size()) + " more faults");
        }
        report.add("good records: " + good
                + (unchecked == 0 ? "" : "; not checked, for want of the record before: " + unchecked) + "; head "
                + head);
        return report;
    }

    AuditHead head() {
        return head;
    }

    private void check(AuditRecord found, String line) {
        long number = found.number();
        AuditHead before = number == expected ? previous : null;
        Optional<AuditHead> lost = Rollback.lostUpTo(found.event());
        AuditHead sealedOn = before != null
                ? before
                : lost.filter(last -> last.number() + 1 == number).orElse(null);
        boolean sealed = sealedOn != null && isSealed(sealedOn, found, line);
        if (sealed && lost.isPresent()) {
            fail(
                    number > expected
                            ? records(expected, number - 1) + " lost when the store went back in time, as record "
                                    + number + " says"
                            : "the chain has forked: record " + number
                                    + " says that the store went back in time, and lost " + "records up to "
                                    + lost.get().number());
        } else if (number != expected) {
            fail("record " + expected + " was removed or reordered: record " + number + " is in its place");
        }
        if (sealed) {
            good++;
        } else if (sealedOn == null) {
            unchecked++;
        } else {
            fail("record " + number + " was edited" + (good == 0 ? ", or this is not the trail's key" : ""));
        }
    }

    /** Comparing whole lines also catches an edit that reads back as the same values. */
    private boolean isSealed(AuditHead before, AuditRecord found, String line) {
        List<AuditChain> fitting = keys.stream()
                .filter(key ->
                        key.next(before, found.time(), found.event()).line().equals(line))
                .toList();
        keys = fitting.isEmpty() ? keys : fitting;
        return !fitting.isEmpty();
    }

    private boolean hasGivenUp() {
        return good == 0 && faultCount >= MAX_FAULTS_AT_START;
    }

    private static String records(long first, long last) {
        return first == last ? "record " + first + " was" : "records " + first + " to " + last + " were";
    }

    private void fail(String what) {
        if (faultCount++ < MAX_FAULTS_SHOWN) {
            faults.add(what);
        }
    }
}
