package tetra.ss.core;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Hearing.ssIn;
import static tetra.ss.rig.Wire.HOME_EXTENSION;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;
import static tetra.ss.rig.Wire.routedFacility;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tetra.ss.api.operations.Status;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.codec.cmce.DCallProceeding;
import tetra.ss.codec.cmce.DInfo;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

/** EN 300 392-9 clauses 8.2, 9.1, 11.2 and 13. */
class RejectsTest {
    private static final String CF_REQUEST = "000100 10011 0";
    private static final String CF_NOT_SUPPORTED = bits("000100 00000 0");
    private static final String AL_INVOKE = "010101 01010 0";
    private static final String UNKNOWN_NETWORK = "11" + n(901, 10) + n(9, 14);

    @RegisterExtension
    final Rig rig = new Rig("user 1006 site 1 class-1");

    @Test
    void anAbsentServiceIsNotSupportedInTheBitsOfTableE3() {
        assertThat(rig.uplink(1001, Wire.uFacility(CF_REQUEST)).bitsBy(1001))
                .containsExactly(bits("10000 0001 00000001100", CF_NOT_SUPPORTED, "0"));
    }

    @Test
    void aChangedLicenceAppliesFromTheNextCall() {
        Probe probe = rig.install(new Probe("cf", SsType.CF));
        rig.call(1001, 1002);
        rig.license("cf", false);
        probe.seen.clear();
        rig.call(1003, 1004);
        assertThat(probe.seen).isEmpty();
        rig.license("cf", true);
        rig.call(9001, 9002);
        assertThat(probe.seen).isNotEmpty();
    }

    @Test
    void anUnlicensedServiceLooksAbsentExceptForEndingThings() {
        Probe probe = rig.install(new Probe("cf", SsType.CF));
        rig.lab().licence().set("cf", false);
        assertThat(rig.ask(1001, CF_REQUEST)).containsExactly(CF_NOT_SUPPORTED);
        assertThat(rig.core().services()).containsEntry("cf", Status.State.UNLICENSED);
        assertThatThrownBy(() -> Rig.await(rig.core()
                        .contextOf("cf")
                        .perform(Rig.DISPATCHER, Action.DEFINITION, () -> completedFuture(1))))
                .hasFieldOrPropertyWithValue("reason", Refusal.NOT_LICENSED);
        rig.call(1001, 1002);
        assertThat(probe.seen).isEmpty();
        probe.action = Action.TERMINATION;
        assertThat(rig.ask(1001, CF_REQUEST)).containsExactly(bits(CF_REQUEST));
    }

    @Test
    void aProprietaryPduReachesOnlyItsManufacturersService() {
        rig.install(new Probe(Descriptor.proprietary("acme", SsType.of(50), 7)));
        assertThat(rig.ask(1001, "110010", n(7, 8), "101")).containsExactly(bits("110010", n(7, 8), "101"));
        assertThat(rig.ask(1001, "110010", n(8, 8), "101")).containsExactly(bits("110010 00000 0"));
    }

    @Test
    void routeingToThisNetworkIsServedAndToAnUnknownOneIsAnIsiProblem() {
        rig.install(new Probe("cf", SsType.CF));
        for (String here : List.of("00", "01", "11" + HOME_EXTENSION)) {
            assertThat(rig.uplink(1001, routedFacility(here, CF_REQUEST)).ssBy(1001))
                    .containsExactly(bits(CF_REQUEST));
        }
        assertThat(rig.uplink(1001, routedFacility(UNKNOWN_NETWORK, CF_REQUEST)).ssBy(1001))
                .containsExactly(bits("000100 00010 0"));
        assertThat(rig.uplink(1001, routedFacility("10", CF_REQUEST)).ssBy(1001))
                .containsExactly(Probe.refusal(SsType.CF, Refusal.INVALID));
    }

    @Test
    void aRadiosOwnRejectIsNotAnswered() {
        assertThat(rig.uplink(1001, Wire.uFacility(CF_NOT_SUPPORTED, "000100 00001 00101 0"))
                        .all())
                .isEmpty();
    }

    @Test
    void whatHasNoReadableHeaderIsCountedAndDropped() {
        assertThat(rig.uplink(1001, "10000 00 0001 00000001100 0001").all()).isEmpty();
        assertThat(rig.counter("dropped.unreadable")).isEqualTo(1);
        assertThat(rig.uplink(1001, "100").all()).isEmpty();
        assertThat(rig.lab().switchboard().dropped()).isEqualTo(1);
    }

    @Test
    void anUnknownOrCutCmcePduGetsFunctionNotSupported() {
        assertThat(rig.uplink(1001, "00011 0").bitsBy(1001)).containsExactly(bits("11111 00011 0 00000000 0"));
        assertThat(rig.uplink(1001, "00111 0000 0 0 01").bitsBy(1001))
                .containsExactly(bits("11111 00111 0", n(11, 8), n(8, 8), "0000 0 0 01", "0"));
    }

    @Test
    void aCallGoesOnWithoutAnAbsentService() {
        Hearing heard = rig.call(1001, Setup.to(1002).carrying(CF_REQUEST));
        assertThat(ssIn(heard.one(1001, DCallProceeding.class))).containsExactly(CF_NOT_SUPPORTED);
        assertThat(heard.typesBy(1002)).containsExactly("D-SETUP", "D-CONNECT ACKNOWLEDGE");
        assertThat(ssIn(rig.uplink(1001, "00101", n(1, 14), "0", Wire.withFacility(1, CF_REQUEST))
                        .one(1001, DInfo.class)))
                .containsExactly(CF_NOT_SUPPORTED);
    }

    @Test
    void aCallThatInvokesAnAbsentAlIsReleasedWithTheReject() {
        Hearing heard = rig.uplink(9001, Wire.uSetup(1001, 0), Wire.withFacility(0, AL_INVOKE));
        assertThat(heard.radios()).containsExactly(9001);
        assertThat(heard.bitsBy(9001))
                .containsExactly(bits("00110", n(1, 14), n(17, 5), "1 0 1 0011", n(12, 11), "010101 00000 0", "0"));
    }

    @Test
    void soIsOneInTheFormOfExampleE7AndOneWithEmergencyPriority() {
        assertThat(rig.uplink(9001, Wire.uSetup(1001, 0), "1 1 0011", n(12, 11), AL_INVOKE, "0")
                        .typesBy(9001))
                .containsExactly("D-RELEASE");
        assertThat(rig.uplink(9001, Wire.uSetup(1001, 15), Wire.withFacility(0, AL_INVOKE))
                        .radios())
                .containsExactly(9001);
    }

    @Test
    void aCallThatNamesAnAreaWithoutAsGoesOnWithNotification17OrIsRejected() {
        Hearing heard = rig.call(1001, Setup.to(1002).area(3));
        assertThat(heard.one(1001, DCallProceeding.class).notification()).contains(Notification.of(17));
        rig.hangUp(1001);
        rig.configure("rejectWithoutAreaSelection", true);
        assertThat(rig.call(1001, Setup.to(1002).area(3)).typesBy(1001)).containsExactly("D-RELEASE");
        assertThat(rig.call(1001, Setup.to(1002).area(3).emergency()).typesBy(1001))
                .contains("D-CONNECT");
    }

    /** The rows of table 28: activation, definition, interrogation. */
    @ParameterizedTest
    @CsvSource({
        "1,nnn", "2,nnn", "3,nny", "4,yyy", "5,yyy", "6,yny", "7,nyy", "8,nyy", "9,nyy", "10,yyy", "11,nny", "12,nny",
        "13,nny", "14,yyy", "16,nny", "17,nny", "18,yyy", "19,yyy", "20,nny", "21,nny", "22,nyy", "23,nny", "24,nyy"
    })
    void anUnauthenticatedRadioGetsTheServicesRefusalWhereTable28SaysSo(int type, String needed) {
        Probe probe = rig.install(new Probe("probe", SsType.of(type)));
        String request = bits(n(type, 6), "00101 0");
        List<Action> columns = List.of(Action.ACTIVATION, Action.DEFINITION, Action.INTERROGATION);
        for (int column = 0; column < columns.size(); column++) {
            probe.action = columns.get(column);
            assertThat(rig.ask(1005, request))
                    .containsExactly(
                            needed.charAt(column) == 'y'
                                    ? Probe.refusal(SsType.of(type), Refusal.NOT_AUTHORIZED)
                                    : request);
            assertThat(rig.ask(1001, request)).containsExactly(request);
        }
    }

    @Test
    void authenticationInAClass1CellCountsUnlessTheOperatorSaysOtherwise() {
        rig.install(new Probe("cf", SsType.CF)).action = Action.INTERROGATION;
        assertThat(rig.ask(1006, CF_REQUEST)).containsExactly(bits(CF_REQUEST));
        rig.configure("trustClass1", false);
        assertThat(rig.ask(1006, CF_REQUEST)).containsExactly(Probe.refusal(SsType.CF, Refusal.NOT_AUTHORIZED));
    }
}
