package tetra.ss.scenarios.services;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tetra.ss.codec.cmce.DSdsData;
import tetra.ss.codec.cmce.DStatus;
import tetra.ss.lab.radio.Heard;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;

/** The lab of 0.1.0 had no short data, so its bits are compared with those of a switch without services. */
class NothingDefinedTest {
    @Test
    void shortDataAndStatusMessagesHaveTheSameBitsWithEveryServiceAsWithNone() {
        List<Heard> bare = messages(List.of());
        assertThat(new Hearing(bare).radios(DSdsData.class)).containsExactlyInAnyOrder(1002, 1003);
        assertThat(new Hearing(bare).radios(DStatus.class)).containsExactlyInAnyOrder(1003, 9001);
        assertThat(messages(List.of(Service.values()))).isEqualTo(bare);
    }

    private static List<Heard> messages(List<Service> services) {
        try (Rig rig = new Rig()) {
            services.forEach(new Operator(rig)::install);
            rig.power(1004, false);
            return Stream.of(
                            rig.shortData(1001, 1002, "To a user"),
                            rig.shortData(1001, 2001, "To a group"),
                            rig.shortData(1001, 1004, "Out of reach"),
                            rig.shortData(1001, 3000, "To nobody"),
                            rig.status(1005, 1003, 32_768),
                            rig.status(1001, 9001, 0))
                    .flatMap(step -> step.all().stream())
                    .toList();
        }
    }
}
