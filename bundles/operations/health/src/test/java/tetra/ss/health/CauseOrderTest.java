package tetra.ss.health;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.apache.felix.hc.api.Result;
import org.junit.jupiter.api.Test;
import tetra.ss.api.operations.Health.Level;
import tetra.ss.api.operations.Health.Report;

class CauseOrderTest {
    @Test
    void theStoppedBundleComesFirstAndHasTheOnlyRemedy() {
        assertThat(ordered(
                        waiting("al", "core"),
                        waiting("core", "store"),
                        report("health", Level.OK, "fine"),
                        report("licences", Level.CRITICAL, "none. Add one."),
                        report("store", Level.CRITICAL, "it is stopped. Run start 7.")))
                .containsExactly(
                        "store: it is stopped. Run start 7.",
                        "licences: none. Add one.",
                        "core: it waits for store.",
                        "al: it waits for core.",
                        "health: fine");
    }

    @Test
    void whatIsNotInstalledHasItsRemedyOnce() {
        assertThat(ordered(waiting("al", "core"), waiting("as", "core")))
                .containsExactly("al: it waits for core. Install tetra.ss.core.", "as: it waits for core.");
    }

    @Test
    void whatSeveralComponentsFindIsSaidOnce() {
        Findings findings = new Findings();
        findings.add(Result.Status.CRITICAL, "it waits for core", "Install it");
        findings.add(Result.Status.CRITICAL, "it waits for core", "Install it");

        assertThat(findings.result()).hasSize(1);
    }

    private static Stream<String> ordered(Report... reports) {
        return CauseOrder.of(List.of(reports)).stream()
                .map(report -> report.check().replace("tetra-ss ", "") + ": "
                        + report.messages().get(0));
    }

    private static Report waiting(String name, String awaited) {
        return report(name, Level.CRITICAL, "it waits for " + awaited + ". Install tetra.ss." + awaited + ".");
    }

    private static Report report(String name, Level level, String message) {
        return new Report("tetra-ss " + name, level, List.of(message));
    }
}
