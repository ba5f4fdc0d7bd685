package tetra.ss.deployer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.Person;
import tetra.ss.codec.identity.Mni;
import tetra.ss.deployer.DeploymentRecords.Stage;

class DeploymentRecordsTest {
    private final List<AuditEvent> trail = new ArrayList<>();
    private boolean coreRuns;
    private final DeploymentRecords records =
            new DeploymentRecords(entry -> coreRuns && trail.add(TrailWriter.event(new Mni(901, 1), entry)));

    @Test
    void recordsWaitForCoreAndKeepTheirOrder() {
        records.order("kar:install dl", "alice");
        records.add(Stage.REFUSED, "kar:install dl: refused", "alice");
        coreRuns = true;
        records.flush();
        records.flush();

        assertThat(trail)
                .extracting(event -> event + " " + event.detail())
                .containsExactly(
                        "DONE ss.deploy kar:install dl: ordered; by karaf:alice",
                        "REFUSED ss.deploy kar:install dl: refused; by karaf:alice");
    }

    @Test
    void anyFileNameIsRecordedAndNamesNoPerson() {
        coreRuns = true;
        records.add(Stage.DONE, "watched folder, \u00e4\t\n; by karaf:bob", "");
        records.order("watched folder, " + "x".repeat(300), "");

        assertThat(trail).hasSize(2).allMatch(event -> Person.in(event).isEmpty());
    }
}
