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

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.identity.Tsi;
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
    void aRequestInASetUpIsAnsweredEvenIfTheCallNeverLeavesThisNetwork() {
        // Invoking AL, which is absent, clears the call here.
        String interrogate = bits("000011 01001 0001", Wire.ssi(1101), "0");

        Hearing heard = net.call(
                1001, Setup.to(1101).carrying(Routeing.END_SWMI, interrogate).carrying("010101 01010 0"));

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

    private static String nameAck(String name) {
        return bits("000011 01110", latin1(name), "0");
    }

    private static String inform(String name, String priority) {
        return bits(INFORM, latin1(name), "1 0 1", priority, "0 0");
    }
}
