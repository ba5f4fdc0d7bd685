package tetra.ss.scenarios.isi;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.latin1;
import static tetra.ss.scenarios.isi.TwoNetworks.ONE;
import static tetra.ss.scenarios.isi.TwoNetworks.TO_ONE;
import static tetra.ss.scenarios.isi.TwoNetworks.TO_TWO;
import static tetra.ss.scenarios.isi.TwoNetworks.TWO;
import static tetra.ss.scenarios.isi.TwoNetworks.tsi;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.isi.Signal;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;
import tetra.ss.tpi.Tpi;
import tetra.ss.tpi.api.Result;

/** The bits are from EN 300 392-12-3 tables 10 to 23, 35 and 36. */
class TpiAbroadTest {
    private static final String NAME_REQ = bits("000011 01101 0");
    private static final String NAME_REQ_BIS = bits("000011 10010 0");
    private static final String TX_PRIORITY_REQUEST = bits("000011 01111 0");
    private static final String TX_DEMAND_PRIORITY = bits("000011 10000 0");
    private static final String INFORM = "000011 10001 0";

    @RegisterExtension
    final TwoNetworks net = new TwoNetworks().overSip();

    private final Tpi home = net.one.install(new Tpi(net.one.core));
    private final Tpi abroad = net.two.install(new Tpi(net.two.core));

    @BeforeEach
    void nameTwoUsers() {
        Rig.await(home.define(DISPATCHER, List.of(ONE.tsi(1001)), List.of(MnemonicName.of("Anna"))));
        Rig.await(abroad.define(DISPATCHER, List.of(TWO.tsi(1101)), List.of(MnemonicName.of("Bert"))));
    }

    @Test
    void aBareSsiIsOfTheNetworkAskedAndTheAnswerNamesItInFull() {
        List<String> answers = net.ask(9001, TO_TWO, "000011 00111 0001", Wire.ssi(1102), latin1("Cleo"), "0");

        assertThat(answers).singleElement().asString().startsWith(bits("000011 01000 0001", tsi(TWO, 1102), "0 1"));
        assertThat(Rig.await(abroad.interrogate(DISPATCHER, List.of(TWO.tsi(1102)))))
                .singleElement()
                .matches(result -> ((Result.Profile) result).name().equals(MnemonicName.of("Cleo")));
    }

    @Test
    void aServiceOrActionThatTheOtherNetworkLacksGetsItsReject() {
        assertThat(net.ask(1101, TO_ONE, "001110 00101 0")).containsExactly(bits("001110 00000 0"));
        assertThat(net.ask(1101, TO_ONE, NAME_REQ)).containsExactly(bits("000011 00001 01101 0"));
    }

    @Test
    void aRequestInACallGoesToTheEndNetworkOnTheCallsConnection() {
        net.call(1001, Setup.to(1101));
        String interrogate = bits("000011 01001 0001", Wire.ssi(1101), "0");
        String uInfo = bits(
                "00101",
                Wire.n(net.radio(1001).latestCall(), 14),
                "0 1 0 1 0011",
                Wire.n(interrogate.length() + 2, 11),
                "01",
                interrogate,
                "0");

        Hearing heard = net.observe(() -> net.radio(1001).send(Bits.parse(uInfo)));

        assertThat(heard.typesBy(1001)).containsExactly("D-INFO");
        assertThat(heard.ssBy(1001)).containsExactly(bits("000011 01010 0001", tsi(TWO, 1101), "0 0 001 0"));
        assertThat(heard.radios()).containsExactly(1001);
        assertThat(net.one.sentInCall).containsExactly(interrogate);
    }

    @Test
    void anInvocationForTheFarEndOfARejectedCallIsAnsweredHere() {
        Hearing heard = net.call(
                1001,
                Setup.to(1101).carrying(Routeing.END_SWMI, "011110 00101 0").carrying("010101 00111 0"));

        assertThat(heard.ssBy(1001)).containsExactlyInAnyOrder(bits("010101 00000 0"), bits("011110 00010 0"));
        assertThat(net.one.sentInCall).isEmpty();
    }

    @Test
    void aRequestInASetUpIsAnsweredEvenIfTheCallNeverLeavesThisNetwork() {
        // Invoking AL, which is absent, clears the call here.
        String interrogate = bits("000011 01001 0001", Wire.ssi(1101), "0");

        Hearing heard = net.call(
                1001, Setup.to(1101).carrying(Routeing.END_SWMI, interrogate).carrying("010101 00111 0"));

        assertThat(heard.radios()).containsExactly(1001);
        assertThat(heard.ssBy(1001))
                .containsExactly(bits("010101 00000 0"), bits("000011 01010 0001", tsi(TWO, 1101), "0 0 001 0"));
    }

    @Test
    void eachPartyOfAnIndividualCallLearnsTheOthersNameAndPriority() {
        activate(1001, 1101);

        Hearing setUp = net.call(1001, Setup.to(1101));
        assertThat(setUp.ssBy(1101)).last().isEqualTo(bits(INFORM, latin1("Anna"), "1 1", tsi(ONE, 1001), "0 0 0"));
        assertThat(net.talk(1101, DemandPriority.PRE_EMPTIVE).ssBy(1001)).containsExactly(inform("Bert", "10"));
        net.cease(1101);
        assertThat(net.talk(1001, DemandPriority.HIGH).ssBy(1101)).containsExactly(inform("Anna", "01"));

        assertThat(net.one.sentInCall).containsExactly(NAME_REQ, nameAck("Anna"), TX_DEMAND_PRIORITY);
        assertThat(net.two.sentInCall).containsExactly(nameAck("Bert"), NAME_REQ, TX_PRIORITY_REQUEST);
    }

    @Test
    void aLostNameIsAskedForAgain() {
        activate(1001);
        net.two.lostInCall = pdu -> true;
        net.call(1001, Setup.to(1101));
        net.two.lostInCall = pdu -> false;

        assertThat(net.talk(1101, DemandPriority.PRE_EMPTIVE).ssBy(1001))
                .last()
                .asString()
                .contains(latin1("Bert"));
        assertThat(net.one.sentInCall).containsExactly(NAME_REQ, NAME_REQ_BIS);
    }

    @Test
    void aNetworkWithoutTpiIsNotAskedAgainAndTheCallGoesOn() {
        activate(1001);
        net.stopForGood(net.two, abroad);

        assertThat(net.call(1001, Setup.to(1101)).typesBy(1001)).contains("D-CONNECT");
        net.talk(1101, DemandPriority.PRE_EMPTIVE);
        assertThat(net.one.sentInCall).containsExactly(NAME_REQ);
    }

    @Test
    void aCallerWhoIsNoMemberSendsTheirNameToTheGroupsHomeUnlessClirHidesIt() {
        activate(2001);

        assertThat(net.call(1101, Setup.to(2001)).ssBy(1002)).containsExactly(bits(INFORM, latin1("Bert"), "0"));
        net.hangUp(1101);
        assertThat(net.call(1101, Setup.to(2001).clir()).ssBy(1002)).containsExactly(bits("000011 10001 1 0"));
        assertThat(net.two.sentInCall)
                .containsExactly(nameAck("Bert"), bits("000011 01110", Wire.n(1, 7), Wire.n(0, 8), "0"));
    }

    @Test
    void theGroupsHomeAsksForANameThatDidNotComeWithTheSetUp() {
        activate(2001);
        net.two.lostInCall = pdu -> net.two.sentInCall.size() == 1;

        assertThat(net.call(1101, Setup.to(2001)).ssBy(1002))
                .singleElement()
                .asString()
                .contains(latin1("Bert"));
        assertThat(net.one.sentInCall).first().isEqualTo(NAME_REQ);
    }

    @Test
    void theGroupsHomeAsksOnceWithTheConnectionAndOnlyAboutTheCaller() {
        activate(2001);
        net.two.lostInCall = pdu -> true;
        net.one.lostInCall = pdu -> true;

        assertThat(net.call(1101, Setup.to(2001)).ssBy(1002)).isEmpty();
        assertThat(net.one.sentInCall).containsExactly(NAME_REQ);
        net.cease(1101);
        net.call(1102, Setup.to(2001));
        assertThat(net.one.sentInCall).containsExactly(NAME_REQ);
    }

    @Test
    void foreignTalkersInTurnAreEachShownUnderTheirOwnName() {
        name(abroad, TWO.tsi(1102), "Carl");
        name(home, ONE.tsi(1003), "Dora");
        activate(2001);
        net.migrate(1003, TWO);
        net.call(1101, Setup.to(2001));
        net.cease(1101);
        assertThat(net.call(1102, Setup.to(2001)).ssBy(1002)).containsExactly(inform("Carl", "00"));
        net.cease(1102);
        net.advance(Duration.ofSeconds(20));
        net.advance(Duration.ofSeconds(20));

        Map.of(1003, "Dora", 1102, "Carl", 1101, "Bert").forEach((talker, name) -> {
            assertThat(net.talk(talker, DemandPriority.LOW).ssBy(1002)).containsExactly(inform(name, "00"));
            net.cease(talker);
        });
    }

    @Test
    void aSecondNameInAGroupCallIsNobodys() {
        activate(2001);
        net.call(1101, Setup.to(2001));
        net.cease(1101);
        arrive(latestCall().id(), nameAck("Eve"));

        assertThat(net.talk(1101, DemandPriority.LOW).ssBy(1002)).containsExactly(inform("Bert", "00"));
    }

    @Test
    void aNameThatComesAfterTheReleaseLeavesNoRow() {
        net.call(1101, Setup.to(2001));
        long call = latestCall().id();
        net.hangUp(1101);
        arrive(call, nameAck("Bert"));
        assertThat(onCoresThread(() -> tpiAtHome().live("far-ends").keys())).containsExactly(call);

        net.advance(Duration.ofSeconds(16));
        net.advance(Duration.ofSeconds(16));
        assertThat(onCoresThread(() -> tpiAtHome().live("far-ends").keys())).isEmpty();
    }

    @Test
    void afterATransferTheCallerIsToldTheNewPartysName() {
        name(abroad, TWO.tsi(1102), "Carl");
        activate(1001);
        net.call(1001, Setup.to(1101).duplex());
        Call transferred =
                latestCall().toBuilder().called(Party.of(TWO.tsi(1102))).build();

        net.observe(() -> Rig.await(net.two.core.decide(CallEvent.of(CallEvent.Kind.TRANSFER, transferred))));
        assertThat(net.two.sentInCall).containsExactly(nameAck("Bert"), nameAck("Carl"));
        arrive(transferred.id(), nameAck("Carl"));
        assertThat(toldAtTransfer(transferred))
                .containsExactly(bits(INFORM, latin1("Carl"), "1 1", tsi(TWO, 1102), "0 0 0"));
    }

    @Test
    void aTransferWithoutANameShowsNoneAndAsksAgain() {
        activate(1001);
        net.call(1001, Setup.to(1101).duplex());
        Call transferred =
                latestCall().toBuilder().called(Party.of(TWO.tsi(1102))).build();

        assertThat(toldAtTransfer(transferred))
                .containsExactly(bits(INFORM, latin1(""), "1 1", tsi(TWO, 1102), "0 0 0"));
        assertThat(net.one.sentInCall).containsExactly(NAME_REQ, NAME_REQ_BIS);
    }

    @Test
    void aNameThatComesJustAfterTheConnectionIsShownAndIsNotTheNextPartys() {
        activate(1001);
        net.two.lostInCall = pdu -> true;
        net.call(1001, Setup.to(1101).duplex());
        Call call = latestCall();

        Hearing heard = net.observe(() -> arrive(call.id(), nameAck("Bert")));

        assertThat(toldAtTransfer(
                        call.toBuilder().called(Party.of(TWO.tsi(1102))).build()))
                .containsExactly(bits(INFORM, latin1(""), "1 1", tsi(TWO, 1102), "0 0 0"));
        assertThat(heard.ssBy(1001)).containsExactly(bits(INFORM, latin1("Bert"), "1 1", tsi(TWO, 1101), "0 0 0"));
    }

    @Test
    void aTransferToAnotherUserOfTheSameGatewayDropsTheName() {
        activate(1001);
        net.call(1001, Setup.to(1101).duplex());
        Party external = new Party(
                TWO.tsi(1101), Party.Presentation.ALLOWED, Optional.of(new ExternalNumber("112")), Optional.empty());

        assertThat(toldAtTransfer(latestCall().toBuilder().called(external).build()))
                .singleElement()
                .asString()
                .startsWith(bits(INFORM, latin1("")));
    }

    @Test
    void anUnaskedNameInARunningGroupCallIsNotTheCallers() {
        activate(2001);
        net.migrate(1003, TWO);
        net.call(1003, Setup.to(2001));
        net.cease(1003);

        arrive(latestCall().id(), nameAck("Carl"));

        assertThat(net.talk(1003, DemandPriority.LOW).ssBy(1002)).containsExactly(inform("", "00"));
    }

    @Test
    void anExternalCallersOwnNameGoesAbroadAndNotTheGateways() {
        net.call(1001, Setup.to(2101));
        Party external = new Party(
                ONE.tsi(1001), Party.Presentation.ALLOWED, Optional.empty(), Optional.of("Fire station seventeen"));
        Call call = Call.builder(
                        9_999, external, Party.of(TWO.tsi(2101)), latestCall().service())
                .build();

        net.observe(() -> Rig.await(net.one.core.decide(CallEvent.of(CallEvent.Kind.SET_UP, call))));
        assertThat(net.one.sentInCall).containsExactly(nameAck("Anna"), nameAck("Fire station se"));
    }

    @Test
    void aMigratedUserKeepsTheirProfileAndItFollowsChangesAtHome() {
        activate(1001, 1102, 2001);
        Bits profile = Bits.parse(bits("000011 1111 1111", latin1("Anna")));
        assertThat(Rig.await(net.one.core.profiles().export(ONE.tsi(1001)))).containsExactly(profile);
        net.migrate(1001, TWO);
        assertThat(Rig.await(net.two.core.profiles().adopt(ONE.tsi(1001), List.of(profile))))
                .containsExactly(Bits.parse("000011 1111 1111 1"));

        assertThat(net.call(1101, Setup.to(1001)).ssBy(1001)).first().asString().contains(latin1("Bert"));
        net.hangUp(1101);
        Rig.await(home.define(DISPATCHER, List.of(ONE.tsi(1001)), List.of(MnemonicName.of("Ann"))));
        assertThat(net.call(1001, Setup.to(1102)).ssBy(1102)).first().isEqualTo(bits(INFORM, latin1("Ann"), "0"));
        net.hangUp(1001);
        assertThat(net.call(1001, Setup.to(2001)).ssBy(1002)).containsExactly(bits(INFORM, latin1("Ann"), "0"));
        net.hangUp(1001);
        assertThat(net.ask(1001, "01", "000011 01001 0001", Wire.ssi(1001), "0"))
                .singleElement()
                .asString()
                .contains(tsi(ONE, 1001), latin1("Ann"));

        net.migrate(1001, ONE);
        assertThat(net.two
                        .core
                        .contextOf("tpi")
                        .table("names")
                        .get(ONE.tsi(1001).packed()))
                .isEmpty();
    }

    private void activate(int... parties) {
        for (int ssi : parties) {
            Tsi party = net.lab.find(ONE.tsi(ssi));
            assertThat(net.ask(
                            9001,
                            party.mni().equals(ONE) ? "00" : TO_TWO,
                            "000011 00101 0001",
                            Wire.ssi(ssi),
                            "0111 0111 0"))
                    .hasSize(1);
        }
    }

    private static void name(Tpi network, Tsi user, String name) {
        Rig.await(network.define(DISPATCHER, List.of(user), List.of(MnemonicName.of(name))));
    }

    private ServiceContext tpiAtHome() {
        return net.one.core.contextOf("tpi");
    }

    private <T> T onCoresThread(Supplier<T> work) {
        return Rig.await(
                tpiAtHome().perform(DISPATCHER, Action.OPERATION, () -> CompletableFuture.completedFuture(work.get())));
    }

    private Call latestCall() {
        return onCoresThread(() -> tpiAtHome().connectedCalls().get(0));
    }

    private void arrive(long call, String pdu) {
        assertThat(onCoresThread(() -> home.signal(Signal.inCall(call, TWO, new SsPdu(Bits.parse(pdu))))))
                .isTrue();
    }

    private List<String> toldAtTransfer(Call call) {
        Decision decision = Rig.await(net.one.core.decide(CallEvent.of(CallEvent.Kind.TRANSFER, call)));
        net.lab.settle();
        return decision.additionsFor(ONE.tsi(1001)).facilities().stream()
                .map(pdu -> pdu.bits().toString())
                .toList();
    }

    private static String nameAck(String name) {
        return bits("000011 01110", latin1(name), "0");
    }

    private static String inform(String name, String priority) {
        return bits(INFORM, latin1(name), "1 0 1", priority, "0 0");
    }
}
