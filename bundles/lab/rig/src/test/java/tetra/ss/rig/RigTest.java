package tetra.ss.rig;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.codec.ss.SsType;

class RigTest {
    private static final SsType VENDORS = SsType.of(50);

    @RegisterExtension
    final Rig rig = new Rig("unsubscribed 1002 boc");

    @Test
    void everyoneSubscribesToEveryServiceUntilTheTestSaysOtherwise() {
        Directory directory = rig.runtime().contextOf("mine").directory();
        assertThat(directory.subscribes(Rig.id(1001), VENDORS, Traffic.SPEECH)).isTrue();
        assertThat(directory.subscribes(Rig.id(1002), SsType.BOC, Traffic.SPEECH))
                .isFalse();

        rig.subscribe(1001, VENDORS, false);
        rig.subscribe(1002, SsType.BOC, true);

        assertThat(directory.subscribes(Rig.id(1001), VENDORS, Traffic.SPEECH)).isFalse();
        assertThat(directory.subscribes(Rig.id(1002), SsType.BOC, Traffic.SPEECH))
                .isTrue();
    }
}
