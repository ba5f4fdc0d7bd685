package tetra.ss.as;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;

import java.util.Set;
import org.junit.jupiter.api.Test;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.codec.cmce.UStatus;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Wire;

class AsShortDataTest extends AsScenario {
    private static final int STATUS = 0x8001;

    @Test
    void aStatusAndAMessageReachOnlyTheAreaAndItsImportantUsers() {
        define(2001, 1, new Definition(Area.SiteList.of(2), Set.of(id(1004))), Assignment.NONE);
        // U-SDS-DATA, area, address, user data 1 of 16 bits, O-bit.
        Hearing message = rig.uplink(1001, "01111", n(1, 4), Wire.ssi(2001), "00", n(7, 16), "0");

        assertThat(message.radios()).containsExactlyInAnyOrder(1003, 1004);
        assertThat(message.bitsBy(1003)).containsExactly(bits("01111", Wire.ssi(1001), "00", n(7, 16), "0"));
        assertThat(reached(1001, 2001, 1, STATUS)).containsExactlyInAnyOrder(1003, 1004);
        assertThat(reached(1001, 2001, 0, STATUS)).containsExactlyInAnyOrder(1002, 1003, 1004);
    }

    @Test
    void aUserOutsideTheSendersAreaOrInAnUndefinedOneGetsNothing() {
        define(1001, 1, Area.SiteList.of(2));

        assertThat(reached(1001, 1003, 1, STATUS)).containsExactly(1003);
        assertThat(reached(1001, 1004, 1, STATUS)).isEmpty();
        assertThat(reached(1001, 1003, 2, STATUS)).isEmpty();
    }

    @Test
    void withoutTheServiceItGoesEverywhereUnlessASettingSaysOtherwiseAndAnEmergencyAlwaysDoes() {
        define(2001, 1, Area.SiteList.of(2));
        assertThat(reached(1006, 2001, 1, STATUS)).hasSize(4);
        assertThat(reached(1001, 2001, 1, 0)).hasSize(3);

        rig.stopForGood(as);
        assertThat(reached(1001, 2001, 1, STATUS)).hasSize(3);

        rig.configure("rejectWithoutAreaSelection", true);
        assertThat(reached(1001, 2001, 1, STATUS)).isEmpty();
        assertThat(reached(1001, 2001, 1, 0)).hasSize(3);
    }

    private Set<Integer> reached(int sender, int recipient, int area, int status) {
        return rig.send(sender, UStatus.of(area, new Ssi(recipient), status)).radios();
    }
}
