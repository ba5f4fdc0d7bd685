package tetra.ss.ppc;

import java.util.Optional;
import java.util.stream.Stream;
import tetra.ss.api.call.Call;
import tetra.ss.api.priority.Limits;
import tetra.ss.priority.Notation;
import tetra.ss.priority.pdu.PriorityLayouts.Value;

/** PPC's limits: a pre-emptive priority or 0, and perhaps another for a group's non-members (tables 35 and 36). */
final class PpcNotation implements Notation {
    /** From here on a call takes resources. */
    static final int FIRST_PRE_EMPTIVE = 12;

    /** From here on it takes the called users too. */
    static final int TAKES_USERS = 14;

    static Optional<Limits> limitsOf(Value value) {
        return value.high().map(high -> new Limits(Optional.empty(), high, value.nonMembers()));
    }

    @Override
    public String file() {
        return "preemptions";
    }

    @Override
    public String highColumn() {
        return "priority";
    }

    @Override
    public String otherColumn() {
        return "nonmembers";
    }

    @Override
    public Limits limits(int high, Optional<Integer> nonMembers) {
        return new Limits(Optional.empty(), high, nonMembers);
    }

    @Override
    public Optional<Integer> other(Limits limits) {
        return limits.nonMembers();
    }

    @Override
    public Optional<String> flawOf(Limits limits) {
        return Stream.concat(Stream.of(limits.high()), limits.nonMembers().stream())
                .filter(priority ->
                        priority != 0 && (priority < FIRST_PRE_EMPTIVE || priority > Call.EMERGENCY_PRIORITY))
                .findFirst()
                .map(priority -> "a pre-emptive priority is 12 to 15, or 0 for none, not " + priority)
                .or(() -> limits.low().map(given -> "PPC has no low priority"));
    }

    @Override
    public String describe(Limits limits) {
        return describe(limits.high())
                + limits.nonMembers()
                        .map(other -> ", non-members " + describe(other))
                        .orElse("");
    }

    private static String describe(int priority) {
        return priority == 0 ? "withdrawn" : "priority up to " + priority;
    }
}
