package tetra.ss.deployer.disk;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TransitionTest {
    private static final String LINE =
            "2030-01-01T00:00:00Z\tDEPLOY\ttetra.ss.tpi\tnone\t\t1.2.3\tcd\t4\tCOMMITTED\t\t2\t";

    @Test
    void aLineWithADamagedVersionIsNotRead() {
        assertThat(Transition.parse(LINE).map(Transition::format)).contains(LINE);
        assertThat(Transition.parse(LINE.replace("1.2.3", "1.2*3"))).isEmpty();
    }
}
