package tetra.ss.cli.audit;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.audit.Archived;
import tetra.ss.api.audit.AuditChain;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.audit.KeyChange;
import tetra.ss.api.audit.Rollback;

/** Walks a trail's lines, sealing each anew. After a fault it goes on from the seal that it finds there. */
final class Verifier {
    private static final int MAX_FAULTS_SHOWN = 20;
    /** With so many faults and no good record, it is no trail or not its key. */
    private static final int MAX_FAULTS_AT_START = 100;

    private static final int MAX_GAPS = 10_000;

    /** Missing records, which a later record may explain, and the line after them. */
    private record Gap(long first, long last, String line, String fault) {}

    private final List<AuditChain> givenKeys;
    private final boolean withoutArchive;
    private final List<Gap> gaps = new ArrayList<>();
    private final NavigableMap<Long, Archived> archivedByLast = new TreeMap<>();
    private final List<String> passedOver = new ArrayList<>();

    /** The keys that may have sealed the next record. */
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

    /** @param withoutArchive whether records may be absent of which a sealed record says that they were archived */
    Verifier(List<AuditChain> keys, Optional<AuditHead> known, boolean withoutArchive) {
        givenKeys = keys;
        this.withoutArchive = withoutArchive;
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
            keys = givenKeys;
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
        gaps.forEach(this::explain);
        gaps.clear();
        if (!hasGivenUp()) {
            known.filter(earlier -> earlier.number() > head.number())
                    .ifPresent(earlier -> fail("the tail was cut: the trail ends at record " + head.number()
                            + ", and the given head is record " + earlier.number()));
        }
        if (faultCount == 0 || good == 0) {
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

    /** Says which archived records were not checked. */
    List<String> passedOver() {
        return passedOver;
    }

    AuditHead head() {
        return head;
    }

    private void check(AuditRecord found, String line) {
        long number = found.number();
        if (number != expected) {
            // A change of key may be among the missing records.
            keys = givenKeys;
        }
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
            outOfPlace(number, line);
        }
        if (sealed) {
            good++;
            Archived.in(found.event())
                    .ifPresent(archived -> archivedByLast.put(archived.last().number(), archived));
        } else if (sealedOn == null || keys.isEmpty()) {
            unchecked++;
        } else {
            fail("record " + number + " was edited" + (good == 0 ? ", or this is not the trail's key" : ""));
        }
        KeyChange.nextKey(found.event()).ifPresent(next -> changeKey(number, next, sealed));
    }

    private void outOfPlace(long number, String line) {
        String fault = "record " + expected + " was removed or reordered: record " + number + " is in its place";
        fail(fault);
        if (number > expected && gaps.size() < MAX_GAPS) {
            gaps.add(new Gap(expected, number - 1, line, fault));
        }
    }

    private void changeKey(long number, String next, boolean sealed) {
        keys = givenKeys.stream()
                .filter(key -> !sealed || key.fingerprint().equals(next))
                .toList();
        if (keys.isEmpty()) {
            fail("the records after " + number + " are sealed with key " + next + ", which was not given");
        }
    }

    private void explain(Gap gap) {
        Archived latest = archivedByLast.get(gap.last());
        Archived earliest = latest;
        while (earliest != null && earliest.first() > gap.first()) {
            earliest = archivedByLast.get(
                    Math.min(earliest.first(), earliest.last().number()) - 1);
        }
        if (latest == null || earliest == null) {
            return;
        }
        String archived = records(gap.first(), gap.last()) + " archived";
        int place = faults.indexOf(gap.fault());
        if (!withoutArchive) {
            if (place >= 0) {
                faults.set(
                        place,
                        archived
                                + ", and the files are not there. Give --archive, or --without-archive to check the rest");
            }
            return;
        }
        faults.remove(gap.fault());
        faultCount--;
        unchecked--;
        passedOver.add(archived + ", and not checked");
        if (givenKeys.stream().anyMatch(key -> key.seals(latest.last().seal(), gap.line()))) {
            good++;
        } else {
            fail("record " + (gap.last() + 1) + " was edited");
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

    void fail(String what) {
        if (faultCount++ < MAX_FAULTS_SHOWN) {
            faults.add(what);
        }
    }
}
