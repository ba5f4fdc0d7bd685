package tetra.ss.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.codec.ss.SsType;
import tetra.ss.lab.radio.Heard;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;

/** The lab and the real core together, while a service is being updated. */
class LabEmergencyTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final Probe old = rig.install(new Probe("cf", SsType.CF));

    @Test
    void anEmergencyDisplacesACallAndConnectsWhileAnotherSetUpIsHeld() {
        rig.call(1003, 1004);
        rig.core().remove(old);
        rig.radio(1001).send(Setup.to(1002).pdu());
        await().atMost(Duration.ofMinutes(1)).until(() -> rig.counter("held") > 0);

        rig.radio(1005).send(Setup.to(1003).emergency().pdu());
        List<Heard> meanwhile = new ArrayList<>();
        await().atMost(Duration.ofMinutes(1)).until(() -> {
            meanwhile.addAll(rig.lab().air().takeHeard());
            return new Hearing(meanwhile).typesBy(1005).contains("D-CONNECT");
        });
        assertThat(new Hearing(meanwhile).typesBy(1004)).containsExactly("D-RELEASE");
        assertThat(new Hearing(meanwhile).radios()).doesNotContain(1001, 1002);

        Probe next = rig.install(new Probe("cf", SsType.CF));
        assertThat(new Hearing(rig.lab().air().takeHeard()).typesBy(1001)).contains("D-CONNECT");
        assertThat(next.seen).contains("RELEASE of call 1", "SET_UP of call 2");
    }
}
