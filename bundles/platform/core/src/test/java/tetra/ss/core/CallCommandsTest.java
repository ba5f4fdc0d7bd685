package tetra.ss.core;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Rig.user;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Place;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.CommandResult;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.listening.Access;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Calls;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.RejectedParties;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

/** What services may do to calls and groups, and what core keeps them from. */
class CallCommandsTest {
    private static final Permission MANAGE = new Permission("cad.manage");
    private static final Permission LISTEN = new Permission("dl.listen");
    private static final BasicService SPEECH = BasicService.speech(CommunicationType.INDIVIDUAL);

    @RegisterExtension
    final Rig rig = new Rig();

    private final Probe probe = rig.install(new Probe("cad", SsType.CAD, Place.INCOMING_CAD, Place.INCOMING_CFB));
    private final ServiceContext context = rig.core().contextOf("cad");
    private final Calls calls = context.calls();

    @Test
    void aParkedCallRingsNobodyUntilItIsResumed() {
        probe.atPlace = (place, event) -> Decision.GO_ON.park();
        assertThat(rig.call(1001, 1002).radios()).containsExactly(1001);

        probe.atPlace = (place, event) -> Decision.GO_ON;
        assertThat(rig.observe(() -> give(() -> calls.resume(1, Additions.NONE)))
                        .typesBy(1002))
                .contains("D-SETUP");
    }

    @Test
    void aServiceThatDeclaresNothingMeetsNoNewKindOfEvent() {
        Probe newer = rig.install(new Probe("hold", SsType.HOLD).declaring(CallEvent.Kind.ALERT, CallEvent.Kind.HOLD));
        rig.call(1001, Setup.to(1002).hook());
        give(() -> calls.hold(1, id(1001)));
        rig.lab().settle();

        assertThat(newer.seen).containsExactly("ALERT of call 1", "HOLD of call 1");
        assertThat(probe.seen).containsExactly("SET_UP of call 1", "OFFER of call 1", "CONNECT of call 1");
    }

    @Test
    void noDecisionCostsAnEmergencyCall() {
        rig.power(1004, false);
        List<Function<Call, Decision>> harms = List.of(
                call -> Decision.GO_ON.reject(DisconnectCause.SS_SPECIFIC),
                call -> Decision.GO_ON.park(),
                call -> Decision.GO_ON
                        .change(call.toBuilder().priority(0).build())
                        .reject(DisconnectCause.SS_SPECIFIC),
                call -> Decision.GO_ON.change(call.divertedTo(Party.of(id(1004)), Diversion.Reason.DISPATCHER)),
                call -> Decision.GO_ON.change(call.divertedTo(Party.of(id(3000)), Diversion.Reason.DISPATCHER)));
        for (Function<Call, Decision> harm : harms) {
            probe.atPlace = (place, event) -> harm.apply(event.call());
            probe.onEvent = event -> event.kind() == CallEvent.Kind.SET_UP ? harm.apply(event.call()) : Decision.GO_ON;
            assertThat(rig.call(1001, Setup.to(1002).emergency()).typesBy(1001)).contains("D-CONNECT");
            rig.hangUp(1001);
        }
    }

    @Test
    void noCommandDisturbsAnEmergencyCall() {
        rig.call(1001, Setup.to(1002).emergency());

        assertThat(rig.observe(() -> assertThat(disturbances(1)).containsOnly(CommandResult.NOT_POSSIBLE))
                        .all())
                .isEmpty();
        assertThat(give(() -> calls.release(1, DisconnectCause.PRE_EMPTED, Additions.NONE)))
                .isEqualTo(CommandResult.NOT_POSSIBLE);
    }

    @Test
    void aCallForListeningCanOnlyBeReleasedAndThenSilently() {
        rig.grant(9001, MANAGE, "all");
        give(() -> context.listening().setUp(Access.own(DISPATCHER, MANAGE, id(1002)), CallMode.LISTEN_TO_CALLED));
        rig.lab().settle();

        assertThat(disturbances(1)).containsOnly(CommandResult.NOT_POSSIBLE);
        assertThat(give(() -> calls.addParty(DISPATCHER, MANAGE, 1, id(1003), Additions.NONE)))
                .isEqualTo(CommandResult.NOT_POSSIBLE);
        assertThat(give(() -> completedFuture(calls.occupying(id(1002))))).isEmpty();
        Hearing heard = rig.observe(() -> give(
                () -> calls.release(1, DisconnectCause.PRE_EMPTED, Additions.of(Notification.IMMINENT_DISCONNECTION))));
        assertThat(heard.one(1002, DRelease.class).notification()).isEmpty();
    }

    @Test
    void aTransferEndsTheListeningToThePartyWhoLeavesBeforeTheNewOneRings() {
        rig.grant(9002, LISTEN, "1002");
        rig.call(1001, 1002);
        give(() -> context.listening().attach(Access.own(user(9002), LISTEN, id(1002)), 1, Additions.NONE));
        rig.radio(1003).answerByItself(false);
        Hearing heard = rig.observe(() -> give(() -> calls.transfer(1, Party.of(id(1003)), Additions.NONE)));

        assertThat(heard.typesBy(9002)).contains("D-RELEASE");
        assertThat(heard.typesBy(1003)).containsExactly("D-SETUP");
    }

    @Test
    void aDiversionWithNoReasonIsStillCountedAndAWaitingCallSkipsForwardingOnBusy() {
        List<String> offers = new CopyOnWriteArrayList<>();
        rig.lab().air().uninstallAll();
        rig.call(1003, 1004);
        probe.atPlace = (place, event) -> {
            Call call = event.call();
            offers.add(place + " " + call.originalCalled().identity().ssi() + " " + call.diversions());
            return call.diversions().isEmpty()
                    ? Decision.GO_ON.change(
                            call.toBuilder().called(Party.of(id(1003))).build())
                    : Decision.GO_ON.offerToBusyUser();
        };

        assertThat(rig.call(1001, 1002).typesBy(1003)).containsExactly("D-SETUP");
        assertThat(offers).containsExactly("INCOMING_CAD 1002 []", "INCOMING_CAD 1002 [diversion: OTHER]");
    }

    @Test
    void coreKeepsTheDiversionsOfASwitchThatForgetsThem() {
        Call plain =
                Call.builder(77, Party.of(id(1001)), Party.of(id(1002)), SPEECH).build();
        probe.atPlace = (place, event) -> Decision.GO_ON.change(event.call().toBuilder()
                .called(Party.of(id(event.call().called().identity().ssi() + 1)))
                .build());
        Decision last = Decision.GO_ON;
        for (int count = 0; count <= Diversion.MAX_COUNT; count++) {
            assertThat(last.rejection()).isEmpty();
            last = await(rig.core().decide(CallEvent.of(CallEvent.Kind.OFFER, plain)));
        }

        assertThat(last.rejection()).contains(DisconnectCause.SS_SPECIFIC);
    }

    @Test
    void addingAPartyNeedsAGrantOverAllAndIsOnRecord() {
        rig.call(1001, 1002);
        rig.grant(9002, MANAGE, "1002..1003");
        Supplier<CompletionStage<CommandResult>> add =
                () -> calls.addParty(user(9002), MANAGE, 1, id(1003), Additions.NONE);
        assertThat(give(add)).isEqualTo(CommandResult.NOT_AUTHORIZED);

        rig.grant(9002, MANAGE, "1001");
        assertThat(rig.observe(() -> give(add)).typesBy(1003)).contains("D-SETUP");
        assertThat(rig.audit())
                .extracting(AuditEvent::detail)
                .contains("call 1: adding a party: not authorized", "call 1: adding a party ordered");
    }

    @Test
    void aCallIsSetUpForAnotherUserOnlyWithAGrant() {
        Supplier<CompletionStage<Calls.Placed>> setUp =
                () -> calls.setUp(user(9002), MANAGE, id(1001), Party.of(id(1002)), SPEECH, 0);
        assertThat(give(setUp).result()).isEqualTo(CommandResult.NOT_AUTHORIZED);

        rig.grant(9002, MANAGE, "1001");
        assertThat(rig.observe(() -> give(setUp)).one(1001, DSetup.class).hook())
                .isEqualTo(Hook.HOOK);
    }

    @Test
    void aMemberIsAddedOnlyWithAGrantOverBothAndARecord() {
        Tsi group = id(2500);
        Supplier<CompletionStage<CommandResult>> add =
                () -> context.groups().add(user(9002), MANAGE, group, ids(1003), true);
        give(() -> context.groups().create(group));
        rig.grant(9002, MANAGE, "1003");
        assertThat(give(add)).isEqualTo(CommandResult.NOT_AUTHORIZED);

        rig.grant(9002, MANAGE, "2500");
        rig.store().fail(true);
        assertThat(give(add)).isEqualTo(CommandResult.FAILED);
        rig.store().fail(false);
        assertThat(give(() -> context.groups().members(group))).isEmpty();

        assertThat(give(add)).isEqualTo(CommandResult.DONE);
        assertThat(rig.call(1001, 2500).typesBy(1003)).contains("D-SETUP");
        assertThat(rig.audit())
                .filteredOn(event -> event.kind() == AuditEvent.Kind.DONE)
                .extracting(event -> event.target().first())
                .containsExactly(2500, 1003);
    }

    @Test
    void aGroupThatMayListenTakesNoMembers() {
        rig.grant(9002, MANAGE, "all");
        rig.grant(2001, LISTEN, "1005");

        assertThat(give(() -> context.groups().add(user(9002), MANAGE, id(2001), ids(9002), true)))
                .isEqualTo(CommandResult.NOT_AUTHORIZED);
    }

    @Test
    void aRemovalWaitsForTheAdditionBeforeIt() {
        rig.grant(9002, MANAGE, "all");
        give(() -> context.groups()
                .add(user(9002), MANAGE, id(2001), ids(1005), true)
                .thenCombine(context.groups().remove(id(2001), ids(1005)), (added, removed) -> added));

        assertThat(give(() -> context.groups().members(id(2001))))
                .doesNotContain(id(1005))
                .contains(id(1001));
    }

    @Test
    void aSwitchWithoutAbilitiesParksNothingAndSaysSo() {
        rig.offer(HostAbilities.NONE);
        probe.atPlace = (place, event) -> Decision.GO_ON.park();

        assertThat(rig.call(1001, 1002).typesBy(1001)).contains("D-CONNECT");
        assertThat(disturbances(1)).containsOnly(CommandResult.NOT_SUPPORTED);
        assertThat(give(() -> context.deliver(id(1003), SsPdu.notSupported(SsType.CAD))))
                .isEqualTo(CommandResult.NOT_SUPPORTED);
    }

    @Test
    void aDeliveryTellsWhetherTheRadioHasIt() {
        rig.power(1004, false);
        SsPdu pdu = SsPdu.notSupported(SsType.CAD);

        assertThat(give(() -> context.deliver(id(1003), pdu))).isEqualTo(CommandResult.DONE);
        assertThat(give(() -> context.deliver(id(1004), pdu))).isEqualTo(CommandResult.NOT_POSSIBLE);
    }

    @Test
    void aFaultyOrAbsentServiceThatAskedForItHasItsListedUsersRejected() {
        Probe boc = rig.install(new Probe(Descriptor.of("boc", SsType.BOC)
                .at(Place.OUTGOING_BOC)
                .with(Descriptor.Trait.ROUTES_SHORT_MESSAGES)
                .rejectingWhileFaulty(new RejectedParties("barred", Optional.empty(), Set.of()))));
        await(rig.store().commit(List.of(rig.store().table("boc.barred").put(id(1001).packed(), new byte[] {1}))));
        boc.atPlace = (place, event) -> {
            throw new IllegalStateException("a bug");
        };
        assertThat(rig.call(1001, 1002).one(1001, DRelease.class).cause()).isEqualTo(DisconnectCause.SS_SPECIFIC);

        rig.stopForGood(boc);
        assertThat(rig.call(1001, 1002).typesBy(1001)).containsExactly("D-RELEASE");
        assertThat(rig.shortData(1001, 1002, "hello").all()).isEmpty();
        assertThat(rig.call(1003, 1004).typesBy(1003)).contains("D-CONNECT");
        assertThat(rig.call(1001, Setup.to(1002).emergency()).typesBy(1001)).contains("D-CONNECT");
        assertThat(rig.core().problems()).anyMatch(problem -> problem.cause().startsWith("boc is absent"));

        rig.hangUp(1001);
        rig.core().remove(rig.install(boc), true);
        assertThat(rig.call(1001, 1002).typesBy(1001)).contains("D-CONNECT");
    }

    @Test
    void aBarringServiceThatReturnsWhileASetUpWaitsIsAsked() {
        Probe boc = rig.install(new Probe(Descriptor.of("boc", SsType.BOC)
                .at(Place.OUTGOING_BOC)
                .rejectingWhileFaulty(new RejectedParties("barred", Optional.empty(), Set.of()))));
        boc.atPlace = (place, event) -> Decision.GO_ON.reject(DisconnectCause.SS_SPECIFIC);
        await(rig.store().commit(List.of(rig.store().table("boc.barred").put(id(1001).packed(), new byte[] {1}))));
        rig.stopForGood(boc);
        Probe earlier = rig.install(new Probe("sna", SsType.SNA, Place.OUTGOING_SNA));
        earlier.action = Action.INVOCATION;
        earlier.onInvoke = () -> {
            rig.core().add(boc);
            return rig.runtime().contextOf("sna").nextTurn().thenApply(turn -> Decision.GO_ON);
        };

        Hearing heard = rig.call(1001, Setup.to(1002).carrying(Wire.n(SsType.SNA.code(), 6), "00101 0"));

        assertThat(earlier.seen).contains("invoked");
        assertThat(heard.typesBy(1001)).containsExactly("D-RELEASE");
    }

    @Test
    void undeployingAServiceThatDoesNotStartEndsItsRejections() {
        Descriptor rejecting = Descriptor.of("boc", SsType.BOC)
                .at(Place.OUTGOING_BOC)
                .rejectingWhileFaulty(new RejectedParties("barred", Optional.empty(), Set.of()));
        rig.observe(() -> rig.core().add(new Probe(rejecting), "1.0.0", "acme.barring"));
        await(rig.store().commit(List.of(rig.store().table("boc.barred").put(id(1001).packed(), new byte[] {1}))));
        rig.restart();
        rig.advance(Duration.ofMinutes(1));
        rig.observe(() -> rig.core().undeployed("acme.other"));
        assertThat(rig.call(1001, 1002).typesBy(1001)).containsExactly("D-RELEASE");

        rig.observe(() -> rig.core().undeployed("acme.barring"));
        assertThat(rig.call(1001, 1002).typesBy(1001)).contains("D-CONNECT");
        rig.restart();
        assertThat(rig.call(1001, 1002).typesBy(1001)).contains("D-CONNECT");
    }

    private List<CommandResult> disturbances(long call) {
        return List.of(
                give(() -> calls.divert(call, Party.of(id(1003)), Diversion.Reason.NO_REPLY, Additions.NONE)),
                give(() -> calls.transfer(call, Party.of(id(1003)), Additions.NONE)),
                give(() -> calls.reject(call, DisconnectCause.SS_SPECIFIC, Additions.NONE)),
                give(() -> calls.hold(call, id(1002))),
                give(() -> calls.warn(call, id(1002), Additions.of(Notification.IMMINENT_DISCONNECTION))),
                give(() -> calls.releaseParty(call, id(1002), DisconnectCause.PRE_EMPTED, Additions.NONE)));
    }

    private <T> T give(Supplier<CompletionStage<T>> command) {
        return await(context.perform(DISPATCHER, Action.OPERATION, command));
    }
}
