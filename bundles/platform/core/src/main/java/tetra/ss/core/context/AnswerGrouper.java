package tetra.ss.core.context;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tetra.ss.api.service.Acknowledgement;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.ss.Mask;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsPdu;

/** One answer for each outcome (EN 300 392-9, 8.3.2), split where one would be too long. */
final class AnswerGrouper<E, O> {
    /** What keeps the D-FACILITY too within 2,047 bits: it adds PDU type 5, count 4, length 11 and an O-bit. */
    static final int MAX_BITS = SsPdu.MAX_BITS - 21;

    private final List<E> asked;
    private final boolean isRange;
    private final Acknowledgement<E, O> layout;
    private final List<SsPdu> answers = new ArrayList<>();

    private AnswerGrouper(List<E> asked, boolean isRange, Acknowledgement<E, O> layout) {
        this.asked = asked;
        this.isRange = isRange;
        this.layout = layout;
    }

    /** @param asked the entries of the list, or every value of the range */
    static <E, O> List<SsPdu> group(List<E> asked, boolean isRange, List<O> outcomes, Acknowledgement<E, O> layout) {
        if (asked.size() != outcomes.size()) {
            throw new IllegalArgumentException(outcomes.size() + " outcomes for " + asked.size() + " entries");
        }
        AnswerGrouper<E, O> grouper = new AnswerGrouper<>(asked, isRange, layout);
        if (outcomes.size() == 1) {
            // The usual request, and a record's first hashCode is slow in a service that has just been upgraded.
            grouper.answer(outcomes.get(0), List.of(0));
            return grouper.answers;
        }
        Map<O, List<Integer>> byOutcome = new LinkedHashMap<>();
        for (int entry = 0; entry < outcomes.size(); entry++) {
            byOutcome
                    .computeIfAbsent(outcomes.get(entry), unused -> new ArrayList<>())
                    .add(entry);
        }
        byOutcome.forEach(grouper::answer);
        return grouper.answers;
    }

    private void answer(O outcome, List<Integer> entries) {
        Bits whole = write(outcome, entries, 0, asked.size() - 1);
        if (whole.length() <= MAX_BITS) {
            answers.add(new SsPdu(whole));
            return;
        }
        for (List<Integer> left = entries; !left.isEmpty(); ) {
            int taken = mostThatFit(outcome, left);
            answers.add(new SsPdu(writePart(outcome, left.subList(0, taken))));
            left = left.subList(taken, left.size());
        }
    }

    private int mostThatFit(O outcome, List<Integer> entries) {
        int fitting = 1;
        int tooMany = entries.size() + 1;
        while (tooMany - fitting > 1) {
            int tried = (fitting + tooMany) / 2;
            if (writePart(outcome, entries.subList(0, tried)).length() <= MAX_BITS) {
                fitting = tried;
            } else {
                tooMany = tried;
            }
        }
        return fitting;
    }

    private Bits writePart(O outcome, List<Integer> entries) {
        return write(outcome, entries, entries.get(0), entries.get(entries.size() - 1));
    }

    private Bits write(O outcome, List<Integer> entries, int first, int last) {
        int size = last - first + 1;
        Repeated<E> listed = isRange
                ? Repeated.range(asked.get(first), asked.get(last))
                : Repeated.list(asked.subList(first, last + 1));
        Optional<Mask> mask = entries.size() == size
                ? Optional.empty()
                : Optional.of(Mask.of(
                        size, entries.stream().map(entry -> entry - first).toList()));
        return layout.write(listed, mask, outcome, entries);
    }
}
