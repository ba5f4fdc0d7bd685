package tetra.ss.ci;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.ci.api.Definition.NONE;
import static tetra.ss.ci.api.Restriction.DEFAULT;
import static tetra.ss.ci.api.Restriction.PERMANENT;
import static tetra.ss.rig.Hearing.ssIn;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;
import static tetra.ss.rig.Wire.ssi;

import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tetra.ss.ci.api.Restriction;
import tetra.ss.codec.cmce.DConnect;
import tetra.ss.codec.cmce.DConnectAcknowledge;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

/** COLP and COLR: clause 5. */
class ConnectedLineTest extends CiScenario {
    private static final String HIDDEN = bits(CI, "01000 0");
    private static final String INFORM5 = bits(CI, "01010 0");
    private static final String INFORM6 = bits(CI, "01011 0");

    ConnectedLineTest() {
        define(1001, NONE.withColp(true));
    }

    @ParameterizedTest
    @CsvSource({
        "OFF, , true",
        "OFF, 00, true",
        "OFF, 11, false",
        "DEFAULT, , false",
        "DEFAULT, 00, false",
        "DEFAULT, 10, true",
        "DEFAULT, 11, false",
        "PERMANENT, , false",
        "PERMANENT, 10, false"
    })
    void theModeAndInvokeColrDecide(Restriction mode, @Nullable String asked, boolean named) {
        define(1002, NONE.withColr(mode));
        ring(Setup.to(1002), 1002);

        DConnect connect = (asked == null ? rig.answer(1002) : answer(1002, "01100" + asked)).one(1001, DConnect.class);

        assertThat(ssIn(connect)).containsExactly(named ? naming(1002) : HIDDEN);
        assertThat(connect.notification()).isEqualTo(named ? Optional.empty() : Optional.of(Notification.of(8)));
    }

    @Test
    void invokeColrDoesNotLiftTheSwitchsOwnFlag() {
        rig.radio(1002).restrictIdentity(true);
        define(1002, NONE.withColr(DEFAULT));
        ring(Setup.to(1002), 1002);

        assertThat(answer(1002, "01100 10").ssBy(1001)).containsExactly(HIDDEN);
    }

    @Test
    void colrDoesNotHideACaller() {
        define(1002, NONE.withColr(PERMANENT));

        assertThat(rig.call(1002, 1003).one(1003, DSetup.class).callingParty()).contains(new Ssi(1002));
    }

    @Test
    void anOverrideNamesTheConnectedUserAndBothAreTold() {
        define(1001, NONE.withOverridesColr(true));
        define(1002, NONE.withColr(PERMANENT));

        Hearing heard = rig.call(1001, 1002);

        assertThat(ssIn(heard.one(1001, DConnect.class))).containsExactly(naming(1002), INFORM6);
        assertThat(ssIn(heard.one(1002, DConnectAcknowledge.class))).containsExactly(INFORM5);
    }

    @Test
    void aGroupIsNamedOrHiddenAsAWholeAndIsNotToldOfAnOverride() {
        assertThat(rig.call(1001, 2001).ssBy(1001)).containsExactly(naming(2001));
        rig.hangUp(1001);
        define(2001, NONE.withColr(PERMANENT));
        assertThat(rig.call(1001, 2001).ssBy(1001)).containsExactly(HIDDEN);
        rig.hangUp(1001);
        define(1001, NONE.withOverridesColr(true));

        Hearing heard = rig.call(1001, 2001);

        assertThat(heard.ssBy(1001)).containsExactly(naming(2001), INFORM6);
        assertThat(heard.ssBy(1002)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"01001 0010 0011 0001, 1 00011 0001 0001 0010", "01001 0000 0000 0100, 1 00000", "01100 11, 0"})
    void anExternalNumberIsGivenOrUnknownOrHiddenBehindItsGateway(String fromGateway, String number) {
        ring(Setup.to(8000).number("112"), 8000);

        Hearing heard = answer(8000, fromGateway);

        assertThat(heard.ssBy(1001)).containsExactly(bits(CI, "01000 1 1", ssi(8000), number, "0"));
        assertThat(heard.ssBy(8000)).isEmpty();
    }

    @Test
    void aRestrictionHoldsThroughAnUpgradeWhileTheCallRings() {
        define(1002, NONE.withColr(DEFAULT));
        ring(Setup.to(1002), 1002);

        rig.upgradeCore(() -> newCi(Map.of()));

        assertThat(rig.answer(1002).ssBy(1001)).containsExactly(HIDDEN);
    }

    private static String naming(int party) {
        return bits(CI, "01000 1 1", ssi(party), "0 0");
    }

    private void ring(Setup call, int called) {
        rig.radio(called).answerByItself(false);
        rig.call(1001, call.hook());
    }

    private Hearing answer(int called, String pdu) {
        return rig.uplink(
                called,
                "00010",
                n(rig.radio(called).ringingCall(), 14),
                "1 0",
                Wire.withFacility(1, bits(CI, pdu, "0")));
    }
}
