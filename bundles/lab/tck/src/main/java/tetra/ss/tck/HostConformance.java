package tetra.ss.tck;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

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
        return Rules.named(System.getProperty("tck.only", "")).stream()
                .map(rule -> DynamicTest.dynamicTest(rule.toString(), () -> check(rule)));
    }

    private void check(Rule rule) {
        List<Capability> lacking = rule.needs().stream()
                .filter(needed -> !capabilities().contains(needed))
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
