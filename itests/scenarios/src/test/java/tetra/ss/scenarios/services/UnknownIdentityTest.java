package tetra.ss.scenarios.services;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.rig.Rig;

/** A command with two identities says which of them is unknown. */
class UnknownIdentityTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final Operator operator = new Operator(rig);

    @Test
    void aSecondListener() {
        operator.install(Service.AL);
        operator.run("al:invoke 1001");

        assertFails("al:add 1001 4242", "[901-1-4242]: unknown identity");
        assertFails("al:add 1001 9001", "[901-1-1001]: second party not included");
    }

    @Test
    void aMonitor() {
        operator.install(Service.DL);
        rig.grant(4242, DiscreetListening.LISTEN, "1001");

        assertFails("dl:activate 1001 monitor=4242", "[901-1-1001]: monitor 4242 is no known user");
        assertFails("dl:activate 4243 monitor=9002", "[901-1-4243]: unknown identity");
    }

    @Test
    void aGroupOfAnotherNetwork() {
        operator.install(Service.DGNA);

        assertFails("dgna:assign 901-2-7000 1001", "1001: unknown group: no such dynamic group is defined");
        assertFails("dgna:deassign 901-2-7000 1001", "1001: unknown group: no such dynamic group is defined");
    }

    private void assertFails(String command, String message) {
        assertThatThrownBy(() -> operator.run(command)).hasMessage(message);
    }
}
