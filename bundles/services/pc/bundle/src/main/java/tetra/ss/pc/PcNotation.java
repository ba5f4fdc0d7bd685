package tetra.ss.pc;

import java.util.Optional;
import tetra.ss.api.priority.Limits;
import tetra.ss.priority.Notation;
import tetra.ss.priority.pdu.PriorityLayouts.Value;

/** PC's limits: a lowest and a highest priority, from 1 to 11 (EN 300 392-12-16, table 36). */
final class PcNotation implements Notation {
    private static final int MAX_PRIORITY = 11;

    /** Reads a value of DEFINE, where 0 stands for no priority. */
    static Optional<Limits> limitsOf(Value value) {
        Optional<Integer> low = value.low().filter(priority -> priority != 0);
        Optional<Integer> high = value.high().filter(priority -> priority != 0);
        return low.or(() -> high).map(any -> new Limits(low, high.orElse(MAX_PRIORITY), Optional.empty()));
    }

    @Override
    public String file() {
        return "priorities";
    }

    @Override
    public String highColumn() {
        return "high";
    }

    @Override
    public String otherColumn() {
        return "low";
    }

    @Override
    public Limits limits(int high, Optional<Integer> low) {
        return new Limits(low, high, Optional.empty());
    }

    @Override
    public Optional<Integer> other(Limits limits) {
        return limits.low();
    }

    @Override
    public Optional<String> flawOf(Limits limits) {
        int low = limits.low().orElse(0);
        if (limits.high() < 1 || limits.high() > MAX_PRIORITY) {
            return Optional.of("the high priority must be 1 to 11, not " + limits.high());
        }
        if (low < 0 || low > limits.high()) {
            return Optional.of("the low priority must be 0 to the high one, " + limits.high() + ", not " + low);
        }
        return limits.nonMembers().map(given -> "PC has no priority for non-members");
    }

    @Override
    public String describe(Limits limits) {
        return "priority " + limits.low().map(low -> low + " to ").orElse("up to ") + limits.high();
    }
}
