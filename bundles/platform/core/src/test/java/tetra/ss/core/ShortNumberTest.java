package tetra.ss.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Place;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Rig;

class ShortNumberTest {
    /** A direct simplex individual U-SETUP to short number 9, which the switch does not know. */
    private static final String DIAL_9 = "00111 0000 0 0 00000000 0 0000 00 00 00001001 0";

    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void aServiceInSnasPlaceTranslatesItEvenToAGroup() {
        assertThat(rig.uplink(1001, DIAL_9).one(1001, DRelease.class).cause())
                .isEqualTo(DisconnectCause.UNKNOWN_IDENTITY);

        Probe sna = rig.install(new Probe("sna", SsType.SNA, Place.OUTGOING_SNA));
        sna.atPlace = (place, event) -> event.shortNumber().equals(Optional.of(new ShortNumber(9)))
                ? Decision.GO_ON.change(
                        event.call().toBuilder().called(Party.of(Rig.id(2001))).build())
                : Decision.GO_ON;

        assertThat(rig.uplink(1001, DIAL_9)
                        .one(1003, DSetup.class)
                        .basicService()
                        .communicationType())
                .isEqualTo(CommunicationType.GROUP);
    }
}
