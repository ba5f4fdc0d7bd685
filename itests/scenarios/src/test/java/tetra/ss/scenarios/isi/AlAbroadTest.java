package tetra.ss.scenarios.isi;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.scenarios.isi.TwoNetworks.ONE;
import static tetra.ss.scenarios.isi.TwoNetworks.TWO;
import static tetra.ss.scenarios.isi.TwoNetworks.tsi;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.al.Al;
import tetra.ss.al.AlConfig;
import tetra.ss.al.api.AmbienceListening;
import tetra.ss.al.api.InterrogationResult;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.al.pdu.AlMessage;
import tetra.ss.al.pdu.Dialect;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

/** Ambience Listening with the affected user, the served user or the second listener in the other network. */
class AlAbroadTest {
    private static final String INVOKE = "010101 00111 0";
    private static final Dialect DIALECT = Dialect.named(Dialect.CURRENT);

    @RegisterExtension
    final TwoNetworks net = new TwoNetworks("user 1006 site 1", "unsubscribed 1006 al").overSip();

    private final Al home = install(net.one);
    private final Al abroad = install(net.two);

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void bothNetworksAdmitAndRecordACallToAUserAbroad(boolean routedToTheEnd) {
        Hearing heard = net.call(
                9001, Setup.to(1101).carrying(routedToTheEnd ? Routeing.END_SWMI : Routeing.SAME_SWMI, INVOKE));

        assertThat(heard.one(1101, DSetup.class).callingParty()).isEmpty();
        assertThat(heard.one(1101, DSetup.class).notification()).contains(Notification.AL_OPERATION);
        assertThat(outcomes(heard)).containsExactly(new AlMessage.Outcome(TWO.tsi(1101), InvocationResult.ACCEPTED));
        assertThat(net.one.sentInCall).containsExactly(bits(INVOKE));
        net.hangUp(9001);
        assertThat(List.of(net.one.audit(), net.two.audit()))
                .containsOnly(List.of("STARTED owner", "ENDED call released"));
    }

    @Test
    void theOtherNetworksGrantIsNeededAndItsRevocationEndsTheCall() {
        net.call(9001, Setup.to(1101).carrying(INVOKE));
        assertThat(net.observe(() -> net.two.revoke(ONE.tsi(9001), AmbienceListening.LISTEN))
                        .typesBy(1101))
                .containsExactly("D-RELEASE");

        Hearing heard = net.call(9001, Setup.to(1101).carrying(INVOKE));

        assertThat(heard.radios()).containsExactly(9001);
        assertThat(heard.typesBy(9001)).containsExactly("D-RELEASE");
        assertThat(outcomes(heard))
                .containsExactly(new AlMessage.Outcome(TWO.tsi(1101), InvocationResult.NOT_AUTHORIZED));
        assertThat(net.two.audit()).last().isEqualTo("REFUSED not authorized");
    }

    @Test
    void theCallIsClearedWhereTheOtherNetworkLacksAlOrNeverHearsTheInvocation() {
        net.one.lostInCall = pdu -> true;
        Hearing unheard = net.call(9001, Setup.to(1101).carrying(INVOKE));
        assertThat(unheard.radios()).containsExactly(9001);
        assertThat(unheard.typesBy(9001)).containsExactly("D-RELEASE");

        net.one.lostInCall = pdu -> false;
        net.stopForGood(net.two, abroad);
        Hearing unsupported = net.call(9001, Setup.to(1101).carrying(INVOKE));
        assertThat(unsupported.radios()).containsExactly(9001);
        assertThat(Hearing.ssIn(unsupported.one(9001, DRelease.class))).containsExactly(bits("010101 00000 0"));
    }

    @Test
    void aSecondListenerInTheOtherNetworkIsAttachedUnderTheAffectedUsersNetworksGrant() {
        Hearing heard = net.observe(() -> assertThat(
                        Rig.await(home.invoke(DISPATCHER, TWO.tsi(1101), Optional.of(ONE.tsi(9002)))))
                .isEqualTo(InvocationResult.ACCEPTED));

        assertThat(heard.ssBy(9002)).singleElement().asString().contains(tsi(TWO, 1101));
        assertThat(net.two.audit()).containsExactly("STARTED owner", "STARTED attached");
        assertThat(net.observe(() -> net.two.revoke(ONE.tsi(9002), AmbienceListening.SECOND_LISTENER))
                        .radios())
                .containsExactly(9002);
    }

    @Test
    void aUserMayAskToBeHeardInTheOtherNetwork() {
        Hearing heard = net.observe(() -> assertThat(
                        Rig.await(abroad.askToBeHeard(Requester.trusted(TWO.tsi(1101)), ONE.tsi(9001))))
                .isEqualTo(InvocationResult.ACCEPTED));

        assertThat(heard.ssBy(9001)).singleElement().asString().contains(tsi(TWO, 1101));
        assertThat(List.of(net.one.audit(), net.two.audit())).containsOnly(List.of("STARTED owner"));
    }

    @Test
    void anInvocationRoutedToAVisitorsHomeIsServedWhereBothAre() {
        net.migrate(1001, TWO);
        net.one.grant(TWO.tsi(1101), AmbienceListening.LISTEN, ONE);
        net.two.grant(TWO.tsi(1101), AmbienceListening.LISTEN, ONE);

        Hearing heard = net.call(1101, Setup.to(1001).carrying(Routeing.CALLED_HOME, INVOKE));

        assertThat(heard.one(1001, DSetup.class).notification()).contains(Notification.AL_OPERATION);
    }

    @Test
    void aVisitorCanBeListenedToOnlyIfTheirProfileSaysSo() {
        net.migrate(1001, TWO);
        net.migrate(1006, TWO);

        assertThat(outcomes(net.call(9001, Setup.to(1006).carrying(INVOKE))))
                .containsExactly(new AlMessage.Outcome(ONE.tsi(1006), InvocationResult.NOT_SUPPORTED));
        assertThat(outcomes(net.call(9001, Setup.to(1001).carrying(INVOKE))))
                .containsExactly(new AlMessage.Outcome(ONE.tsi(1001), InvocationResult.ACCEPTED));
    }

    @Test
    void aVisitorIsListenedToInTheVisitedNetworkOnlyWithTheirHomesGrantAndRecord() {
        net.migrate(1001, TWO);
        Requester listener = Requester.trusted(TWO.tsi(1101));
        net.two.grant(TWO.tsi(1101), AmbienceListening.LISTEN, ONE);

        assertThat(net.observe(() -> assertThat(Rig.await(abroad.invoke(listener, ONE.tsi(1001), Optional.empty())))
                                .isEqualTo(InvocationResult.NOT_AUTHORIZED))
                        .all())
                .isEmpty();
        assertThat(net.call(1101, Setup.to(1001).carrying(INVOKE)).radios()).containsExactly(1101);

        net.one.grant(TWO.tsi(1101), AmbienceListening.LISTEN, ONE);
        assertThat(net.call(1101, Setup.to(1001).carrying(INVOKE))
                        .one(1001, DSetup.class)
                        .notification())
                .contains(Notification.AL_OPERATION);
        assertThat(net.observe(() -> net.one.revoke(TWO.tsi(1101), AmbienceListening.LISTEN))
                        .typesBy(1001))
                .containsExactly("D-RELEASE");
        assertThat(net.one.audit())
                .containsExactly(
                        "REFUSED consent to listening call refused, not authorized",
                        "REFUSED consent to listening call refused, not authorized",
                        "STARTED consent to listening call given",
                        "ENDED consent to listening call ended, grant withdrawn");
    }

    @Test
    void revokingASecondListenersGrantAtHomeEndsTheirListeningAlone() {
        net.observe(() -> Rig.await(home.invoke(DISPATCHER, TWO.tsi(1101), Optional.of(ONE.tsi(9002)))));

        Hearing heard = net.observe(() -> net.one.revoke(ONE.tsi(9002), AmbienceListening.SECOND_LISTENER));

        assertThat(heard.typesBy(9002)).containsExactly("D-RELEASE");
        assertThat(heard.radios()).containsExactly(9002);
        assertThat(net.one.audit())
                .containsExactly(
                        "STARTED owner",
                        "STARTED consent to attachment given",
                        "ENDED consent to attachment ended, grant withdrawn");
        assertThat(net.two.audit())
                .containsExactly("STARTED owner", "STARTED attached", "ENDED network 901-1 does not consent");
    }

    @Test
    void aSecondListenerAddedByARequestRoutedAbroadIsCheckedAndRecordedAtHomeToo() {
        net.call(9001, Setup.to(1101).carrying(INVOKE));
        net.one.revoke(ONE.tsi(9002), AmbienceListening.SECOND_LISTENER);

        Hearing refused = addSecondListener(9001);
        assertThat(refused.radios()).containsExactly(9001);
        assertThat(refused.ssBy(9001)).containsExactly(bits("010101 01100", tsi(ONE, 9002), "0100 0"));

        net.one.grant(ONE.tsi(9002), AmbienceListening.SECOND_LISTENER, TWO);
        Hearing added = addSecondListener(9001);
        assertThat(added.typesBy(9002)).containsExactly("D-SETUP");
        assertThat(added.ssBy(9001)).containsExactly(bits("010101 01100", tsi(ONE, 9002), "0000 0"));
        assertThat(net.one.audit())
                .containsExactly(
                        "STARTED owner",
                        "REFUSED consent to attachment refused, not authorized",
                        "STARTED consent to attachment given");
    }

    @Test
    void whoeverAddsASecondListenerAbroadNeedsAGrantAtHomeToo() {
        net.call(9001, Setup.to(1101).carrying(INVOKE));
        net.two.grant(ONE.tsi(1002), AmbienceListening.LISTEN, TWO);
        Supplier<InvocationResult> add =
                () -> Rig.await(abroad.addListener(Rig.user(1002), TWO.tsi(1101), ONE.tsi(9002)));
        assertThat(net.observe(add::get).all()).isEmpty();

        net.one.grant(ONE.tsi(1002), AmbienceListening.LISTEN, TWO);
        assertThat(net.observe(add::get).typesBy(9002)).containsExactly("D-SETUP");
    }

    @Test
    void aRefusalToAnotherNetworkNamesWholeIdentities() {
        // A range that runs backwards, a cut INVOKE2, and an INVOKE1 outside a set-up.
        assertThat(askAbroad("010101 00101 1111", Wire.ssi(1102), Wire.ssi(1101), "0"))
                .containsExactly(bits("010101 00110 1111", tsi(TWO, 1102), "100 0", tsi(TWO, 1101), "100 0", "0"));
        assertThat(askAbroad("010101 01000 01 0000")).containsExactly(bits("010101 01100", tsi(TWO, 0), "0111 0"));
        assertThat(askAbroad(INVOKE)).containsExactly(bits("010101 01011", tsi(TWO, 0), "0111 0"));
    }

    @Test
    void aForeignUserWhoIsHeardCanBeInterrogatedAndEnded() {
        net.call(9001, Setup.to(1101).carrying(INVOKE));
        assertThat(Rig.await(home.interrogate(DISPATCHER, List.of(TWO.tsi(1101)))))
                .containsExactly(InterrogationResult.INVOKED);
        Hearing ended = net.observe(() ->
                assertThat(Rig.await(home.end(DISPATCHER, TWO.tsi(1101)))).isEqualTo(InterrogationResult.INVOKED));
        assertThat(ended.typesBy(1101)).containsExactly("D-RELEASE");
    }

    @Test
    void aRadioListensAbroadWithTheDefaultSettings() {
        Stream.of(net.one, net.two)
                .forEach(side -> side.install(new Al(side.core, Configs.of(AlConfig.class, Map.of()))));
        assertThat(outcomes(net.call(9001, Setup.to(1101).carrying(INVOKE))))
                .containsExactly(new AlMessage.Outcome(TWO.tsi(1101), InvocationResult.ACCEPTED));
    }

    @Test
    void aTransmissionDemandedAbroadIsAnswered() {
        String demand = bits("010101 01110", tsi(TWO, 1101), "00 0 0");
        assertThat(askAbroad(demand)).containsExactly(bits("010101 10010 0"));
        net.call(9001, Setup.to(1101).carrying(INVOKE));
        assertThat(askAbroad(demand)).containsExactly(bits("010101 01111 11 0 0"));
    }

    @Test
    void aNetworkPlacesNoCallForAUserWhoIsRegisteredElsewhere() {
        assertThat(Rig.await(abroad.invoke(DISPATCHER, TWO.tsi(1101), Optional.empty())))
                .isEqualTo(InvocationResult.PARAMETERS_NOT_VALID);
    }

    private Hearing addSecondListener(int asker) {
        return net.uplink(asker, TwoNetworks.TO_TWO, "010101 01000", tsi(ONE, 9002), "0");
    }

    private List<String> askAbroad(String... pdu) {
        return net.uplink(9001, TwoNetworks.TO_TWO, pdu).ssBy(9001);
    }

    private static List<AlMessage.Outcome> outcomes(Hearing heard) {
        return heard.ssBy(9001).stream()
                .map(bits -> DIALECT.invokeAck().decode(new SsPdu(Bits.parse(bits))))
                .toList();
    }

    private static Al install(Side side) {
        return side.install(new Al(side.core, Configs.of(AlConfig.class, Map.of("provisionalPdus", true))));
    }
}
