package tetra.ss.tck;

import java.time.Duration;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import tetra.ss.api.host.HostAbilities;

/**
 * The suite, as a JUnit 5 test: one test for each rule, each on a switch of its own. A failure names the rule and lists
 * what happened. A rule that needs a capability that the switch lacks is skipped, and listed on standard output.
 */
public abstract class HostConformance {
    /** Returns what the switch offers. */
    protected abstract Set<Capability> capabilities();

    /** Starts a switch that serves the {@link Fleet}, with no core bound. */
    protected abstract SwitchDriver start(Receiver radios);

    /** Returns how long one rule may take, the start of the switch included. */
    protected Duration patience() {
        return Duration.ofSeconds(30);
    }

    /** Returns the tests. The system property {@code tck.only} picks rules by a comma-separated list of ids. */
    @TestFactory
    public final Stream<DynamicTest> rules() {
        Set<Capability> offered = offered();
        return Rules.named(System.getProperty("tck.only", "")).stream()
                .map(rule -> DynamicTest.dynamicTest(rule.toString(), () -> check(rule, offered)));
    }

    /** A test of release 0.1.0 may say {@code EnumSet.allOf}, and mean the capabilities that there were then. */
    private Set<Capability> offered() {
        Set<Capability> claimed = new HashSet<>(capabilities());
        Set<Capability> later = EnumSet.complementOf(EnumSet.range(Capability.FACILITY, Capability.ISI));
        if (claimed.containsAll(later)) {
            try (SwitchDriver driver = start((radio, pdu) -> {})) {
                if (driver.abilities().equals(HostAbilities.NONE)) {
                    claimed.removeAll(later);
                }
            }
        }
        return claimed;
    }

    private void check(Rule rule, Set<Capability> offered) {
        List<Capability> lacking = rule.needs().stream()
                .filter(needed -> !offered.contains(needed))
                .toList();
        if (!lacking.isEmpty()) {
            // Maven only counts skipped tests.
            String note = "Skipped " + rule.id() + ": the switch lacks " + lacking;
            System.out.println(note);
            Assumptions.abort(note);
        }
        rule.check(this::start, patience());
    }
}
