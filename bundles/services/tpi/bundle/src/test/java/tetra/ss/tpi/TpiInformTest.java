package tetra.ss.tpi;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Hearing.ssIn;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.latin1;
import static tetra.ss.rig.Wire.n;
import static tetra.ss.rig.Wire.name;
import static tetra.ss.rig.Wire.ssi;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Talker;
import tetra.ss.codec.cmce.DConnect;
import tetra.ss.codec.cmce.DConnectAcknowledge;
import tetra.ss.codec.cmce.DInfo;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.DTxGranted;
import tetra.ss.codec.cmce.DTxInterrupt;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.tpi.api.ActivationRequest;
import tetra.ss.tpi.api.Delivery;

/** EN 300 392-12-3 table 14, and clauses 5.4.1 to 5.4.3, 5.5 and 5.6. */
class TpiInformTest {
    private static final String INFORM = "000011 10001";
    private static final String RESTRICTED = bits(INFORM, "1 0");

    @RegisterExtension
    final Rig rig = new Rig("user 8001 site 1 gateway", "unsubscribed 1003 tpi");

    private Tpi tpi;

    @BeforeEach
    void install() {
        tpi = rig.install(new Tpi(rig.core()));
        await(tpi.define(DISPATCHER, ids(1001, 1002), List.of(MnemonicName.of("Anna"), MnemonicName.of("Bo"))));
    }

    @Test
    void aGroupsListenersGetTheCallersNameInDSetup() {
        activate(Delivery.IDENTITY_NAME_AND_PRIORITY, 2001);
        Hearing heard = rig.call(1001, 2001);
        // Call 1, no time-out, direct simplex group speech, granted to another; calling party; one Facility element.
        String setup = bits(
                "00111",
                n(1, 14),
                "0000 0 0 00000100 11 0 0000 1 0 0 1",
                ssi(1001),
                "1 0011",
                n(60, 11),
                named("Anna"),
                "0");
        for (int listener : List.of(1002, 1003, 1004)) {
            assertThat(heard.bitsBy(listener)).containsExactly(setup);
        }
        assertThat(heard.ssBy(1001)).isEmpty();
    }

    @Test
    void eachGrantAndInterruptNamesTheTalkerWithTheirPriority() {
        activate(Delivery.IDENTITY_NAME_AND_PRIORITY, 2001);
        rig.call(1001, 2001);
        Hearing interrupted = rig.talk(1002, DemandPriority.PRE_EMPTIVE);
        String bo = bits(INFORM, "0", latin1("Bo"), "1 0 1 10 0 0");
        assertThat(ssIn(interrupted.one(1001, DTxInterrupt.class))).containsExactly(bo);
        assertThat(interrupted.one(1001, DTxInterrupt.class).transmittingParty())
                .contains(new Ssi(1002));
        assertThat(ssIn(interrupted.one(1004, DTxGranted.class))).containsExactly(bo);
        assertThat(interrupted.ssBy(1002)).isEmpty();

        rig.talk(1004, DemandPriority.HIGH);
        DTxGranted next = rig.cease(1002).one(1001, DTxGranted.class);
        assertThat(next.transmittingParty()).contains(new Ssi(1004));
        assertThat(ssIn(next)).containsExactly(bits(INFORM, "0", latin1(""), "1 0 1 01 0 0"));
    }

    @Test
    void withNothingToAddThereIsTheIdentityButNoInform() {
        activate(Delivery.IDENTITY_AND_NAME, 2001);
        assertThat(rig.call(1004, 2001).ssBy(1001)).isEmpty();
        activate(Delivery.IDENTITY, 2001);
        DTxGranted granted = rig.talk(1002, DemandPriority.PRE_EMPTIVE).one(1001, DTxGranted.class);
        assertThat(granted.transmittingParty()).contains(new Ssi(1002));
        assertThat(granted.facilities()).isEmpty();
    }

    @Test
    void aGroupCallFollowsTheGroupsActivationNotTheMembers() {
        activate(Delivery.IDENTITY_AND_NAME, 1001, 1004);
        assertThat(rig.call(1001, 2001).ssBy(1004)).isEmpty();
        DTxGranted granted = rig.talk(1002, DemandPriority.PRE_EMPTIVE).one(1004, DTxGranted.class);
        assertThat(granted.transmittingParty()).isEmpty();
        assertThat(granted.facilities()).isEmpty();
    }

    @Test
    void speechAndDataAreApart() {
        await(tpi.activate(
                DISPATCHER,
                ids(2001),
                new ActivationRequest(Optional.empty(), Optional.of(Delivery.IDENTITY_AND_NAME))));
        assertThat(rig.call(1001, 2001).ssBy(1002)).isEmpty();
        rig.hangUp(1001);
        assertThat(rig.call(1001, Setup.to(2001).data()).ssBy(1002)).containsExactly(named("Anna"));
    }

    @Test
    void aLateEntrantGetsTheCurrentTalker() {
        activate(Delivery.IDENTITY_NAME_AND_PRIORITY, 2001);
        rig.power(1004, false);
        rig.call(1001, 2001);
        assertThat(rig.power(1004, true).ssBy(1004)).containsExactly(named("Anna"));
        rig.power(1004, false);
        rig.talk(1002, DemandPriority.PRE_EMPTIVE);
        DSetup setup = rig.power(1004, true).one(1004, DSetup.class);
        assertThat(setup.callingParty()).contains(new Ssi(1001));
        assertThat(ssIn(setup)).containsExactly(addressed("Bo", 1002));
        rig.power(1004, false);
        rig.cease(1002);
        assertThat(rig.power(1004, true).ssBy(1004)).isEmpty();
    }

    @Test
    void aMemberWhoCallsARunningGroupCallGetsTheCurrentTalker() {
        activate(Delivery.IDENTITY_AND_NAME, 2001);
        rig.call(1001, 2001);
        rig.hangUp(1004);
        Hearing heard = rig.call(1004, 2001);
        assertThat(heard.one(1004, DTxGranted.class).transmittingParty()).contains(new Ssi(1001));
        // D-CONNECT has no party fields, so INFORM holds the address (table 14 note 3).
        assertThat(ssIn(heard.one(1004, DConnect.class)))
                .containsExactly(bits(INFORM, "0", latin1("Anna"), "1 1", ssi(1001), "0 0 0"));
    }

    @Test
    void clirHoldsForAMemberWhoJoinsWithIt() {
        activate(Delivery.IDENTITY_AND_NAME, 2001);
        rig.call(1001, 2001);
        rig.hangUp(1002);
        rig.cease(1001);
        DTxGranted granted = rig.call(1002, Setup.to(2001).clir()).one(1004, DTxGranted.class);
        assertThat(granted.transmittingParty()).isEmpty();
        assertThat(ssIn(granted)).containsExactly(RESTRICTED);
    }

    @Test
    void whenAnotherThanTheCallerTalksFirstInformCarriesTheAddress() {
        activate(Delivery.IDENTITY_AND_NAME, 2001);
        Call call = groupCallWith(Party.of(id(1002)));
        assertThat(facilities(CallEvent.Kind.OFFER, call, 2001)).containsExactly(addressed("Bo", 1002));
        assertThat(facilities(CallEvent.Kind.CONNECT, call, 1001)).containsExactly(addressed("Bo", 1002));
        assertThat(facilities(CallEvent.Kind.TRANSFER, call, 1001)).containsExactly(addressed("Bo", 1002));
    }

    @Test
    void aTalkerFromAnotherNetworkHasAnExtension() {
        activate(Delivery.IDENTITY, 2001);
        assertThat(facilities(CallEvent.Kind.OFFER, groupCallWith(Party.of(new Mni(901, 2).tsi(1101))), 2001))
                .containsExactly(bits(INFORM, "0", latin1(""), "1 1 10", n(1101, 24), n(901, 10), n(2, 14), "0 0 0"));
    }

    @Test
    void inASimplexCallOnlyTheListenerIsInformed() {
        activate(Delivery.IDENTITY_AND_NAME, 1001, 1002);
        Hearing callerFirst = rig.call(1001, 1002);
        assertThat(ssIn(callerFirst.one(1002, DSetup.class))).containsExactly(named("Anna"));
        assertThat(ssIn(callerFirst.one(1002, DConnectAcknowledge.class))).containsExactly(addressed("Anna", 1001));
        assertThat(callerFirst.ssBy(1001)).isEmpty();
        rig.cease(1001);
        Hearing reply = rig.talk(1002, DemandPriority.LOW);
        assertThat(reply.ssBy(1001)).containsExactly(named("Bo"));
        assertThat(reply.ssBy(1002)).isEmpty();
        rig.hangUp(1001);

        Hearing calledFirst = rig.call(1001, Setup.to(1002).hook().otherTalksFirst());
        assertThat(ssIn(calledFirst.one(1001, DConnect.class))).containsExactly(addressed("Bo", 1002));
        assertThat(calledFirst.ssBy(1002)).isEmpty();
    }

    @Test
    void inADuplexCallEachPartyWhoIsActivatedIsInformed() {
        activate(Delivery.IDENTITY_AND_NAME, 1001, 1002);
        Hearing both = rig.call(1001, Setup.to(1002).duplex());
        assertThat(ssIn(both.one(1001, DConnect.class))).containsExactly(addressed("Bo", 1002));
        assertThat(ssIn(both.one(1002, DConnectAcknowledge.class))).containsExactly(addressed("Anna", 1001));
        rig.hangUp(1001);
        Hearing one = rig.call(1001, Setup.to(1004).duplex());
        assertThat(one.ssBy(1001)).containsExactly(addressed("", 1004));
        assertThat(one.ssBy(1004)).isEmpty();
    }

    @Test
    void clirHidesIdentityAndNameInEveryPdu() {
        activate(Delivery.IDENTITY_NAME_AND_PRIORITY, 2001, 1002);
        Hearing setup = rig.call(1001, Setup.to(2001).clir());
        assertThat(setup.ssBy(1002)).containsExactly(RESTRICTED);
        rig.cease(1001);
        Hearing grant = rig.talk(1001, DemandPriority.HIGH);
        assertThat(grant.ssBy(1002)).containsExactly(bits(INFORM, "1 1 0 1 01 0 0"));
        rig.hangUp(1001);
        Hearing individual = rig.call(1001, Setup.to(1002).clir());
        assertThat(individual.ssBy(1002)).containsExactly(RESTRICTED, RESTRICTED);
        assertThat(Stream.of(setup, grant, individual).flatMap(heard -> heard.bitsBy(1002).stream()))
                .noneMatch(pdu -> pdu.contains(n(1001, 24)) || pdu.contains(latin1("Anna")));
    }

    @Test
    void clirOnTheListenerChangesNothing() {
        activate(Delivery.IDENTITY_AND_NAME, 1002);
        rig.radio(1002).restrictIdentity(true);
        assertThat(rig.call(1001, 1002).ssBy(1002)).containsExactly(named("Anna"), addressed("Anna", 1001));
    }

    @Test
    void anExternalTalkerIsTheGatewayWithTheNumber() {
        activate(Delivery.IDENTITY, 1001);
        assertThat(rig.call(1001, Setup.to(8001).duplex().number("+49#")).ssBy(1001))
                .containsExactly(bits(INFORM, "0", latin1(""), "1 1", ssi(8001), "0 1 00100 1100 0100 1001 1011 0"));
        rig.hangUp(1001);
        rig.call(1001, Setup.to(8001).number("112"));
        rig.cease(1001);
        assertThat(rig.talk(8001, DemandPriority.LOW)
                        .one(1001, DTxGranted.class)
                        .externalNumber())
                .contains(new ExternalNumber("112"));
    }

    @Test
    void anExternalNameIsCutToFifteenWithoutSplittingACharacter() {
        activate(Delivery.IDENTITY_AND_NAME, 2001);
        Party external =
                new Party(id(8001), Party.Presentation.ALLOWED, Optional.empty(), Optional.of("Ω fourteen ch.🚒x"));
        assertThat(facilities(CallEvent.Kind.GRANT, groupCallWith(external), 2001))
                .containsExactly(bits(INFORM, "0", name(26, 16, "Ω fourteen ch."), "0"));
    }

    @Test
    void aNameThatExceedsTheBitBudgetFollowsInDInfo() {
        activate(Delivery.IDENTITY_AND_NAME, 2001);
        rig.call(1001, 2001);
        // 16 bits of element header, and 44 of INFORM.
        rig.lab().limitGrantsTo(60);
        rig.cease(1001);
        assertThat(rig.talk(1002, DemandPriority.LOW).typesBy(1004)).containsExactly("D-TX GRANTED");
        rig.lab().limitGrantsTo(59);
        rig.cease(1002);
        Hearing heard = rig.talk(1002, DemandPriority.LOW);
        assertThat(heard.typesBy(1004)).containsExactly("D-TX GRANTED", "D-INFO");
        assertThat(heard.one(1004, DTxGranted.class).transmittingParty()).contains(new Ssi(1002));
        assertThat(ssIn(heard.one(1004, DInfo.class))).containsExactly(named("Bo"));
    }

    @Test
    void aLicenceThatRunsOutSparesTheCallInProgress() {
        activate(Delivery.IDENTITY_AND_NAME, 2001);
        rig.call(1001, 2001);
        rig.lab().licence().set("tpi", false);
        assertThat(rig.talk(1002, DemandPriority.PRE_EMPTIVE).ssBy(1004)).containsExactly(named("Bo"));
        rig.hangUp(1001);
        assertThat(rig.call(1001, 2001).ssBy(1004)).isEmpty();
    }

    private static String named(String name) {
        return bits(INFORM, "0", latin1(name), "0");
    }

    private static String addressed(String name, int talker) {
        return bits(INFORM, "0", latin1(name), "1 1", ssi(talker), "0 0 0");
    }

    private static Call groupCallWith(Party talker) {
        return Call.builder(77, Party.of(id(1001)), Party.of(id(2001)), BasicService.speech(CommunicationType.GROUP))
                .talker(Talker.of(talker))
                .build();
    }

    private List<String> facilities(CallEvent.Kind kind, Call call, int recipient) {
        return await(rig.core().decide(CallEvent.of(kind, call))).additionsFor(id(recipient)).facilities().stream()
                .map(pdu -> pdu.bits().toString())
                .toList();
    }

    private void activate(Delivery delivery, int... parties) {
        await(tpi.activate(DISPATCHER, ids(parties), ActivationRequest.both(delivery)));
    }
}
