package tetra.ss.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.GroupControl;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.DStatus;
import tetra.ss.codec.identity.Tsi;

class DynamicGroupsTest {
    private static final Tsi GROUP = id(2500);

    @RegisterExtension
    final Rig rig = new Rig("user 100000..109999 site 1");

    @Test
    void aGroupOfTenThousandGetsCallsAndMessages() {
        await(groups().create(GROUP));
        await(groups().add(GROUP, Rig.ids(IntStream.range(100_000, 110_000).toArray()), true));
        rig.power(109_900, 109_999, false);

        assertThat(rig.call(1001, 2500).radios(DSetup.class)).hasSize(9_900);
        assertThat(rig.power(109_900, 109_999, true).radios(DSetup.class)).hasSize(100);
        assertThat(rig.status(1002, 2500, 0x8000).radios(DStatus.class)).hasSize(10_000);
    }

    @Test
    void groupsAndAttachmentsOutliveTheSwitchAndOnlyAMemberCanAttach() {
        await(groups().create(GROUP));
        await(groups().create(id(2501)));
        await(groups().delete(id(2501)));
        await(groups().add(GROUP, Rig.ids(1001, 1002, 1003), false));
        await(groups().remove(GROUP, Rig.ids(1003)));
        rig.attach(1001, 2500, true);
        rig.attach(1003, 2500, true);

        rig.restart();

        assertThat(await(groups().members(GROUP))).containsExactly(id(1001), id(1002));
        assertThat(rig.shortData(1005, 2500, "Go").radios()).containsOnly(1001);
        assertThat(rig.radio(1001).groups()).containsOnly(id(2001), GROUP);
        assertThat(rig.lab().kindOf(id(2501))).isEqualTo(Directory.Kind.UNKNOWN);
    }

    private GroupControl groups() {
        return rig.lab().switchboard().abilities().groups().orElseThrow();
    }
}
