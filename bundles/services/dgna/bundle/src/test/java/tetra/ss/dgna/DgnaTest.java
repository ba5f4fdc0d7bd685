package tetra.ss.dgna;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.dgna.api.Progress.ACKNOWLEDGED;
import static tetra.ss.dgna.api.Progress.UNACKNOWLEDGED;
import static tetra.ss.dgna.api.Result.Success.DONE;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Rig.user;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.isi.ForRadio;
import tetra.ss.api.request.RefusedException;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.dgna.api.Assignment;
import tetra.ss.dgna.api.Attachment;
import tetra.ss.dgna.api.Definition;
import tetra.ss.dgna.api.DynamicGroups;
import tetra.ss.dgna.api.Membership;
import tetra.ss.dgna.api.Progress;
import tetra.ss.dgna.api.Result;
import tetra.ss.dgna.pdu.DgnaLayouts;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

class DgnaTest extends DgnaScenario {
    DgnaTest() {
        define(GROUP);
    }

    @Test
    void anAssignedGroupIsCalledLikeAnyOtherUntilItIsTakenAway() {
        assertThat(assign(1001, 1002, 1003).bitsBy(1002))
                .containsExactly(Wire.bits("10000 0001 00000110111", assignBits(GROUP), "0"));
        assertThat(rig.call(1001, GROUP).radios(DSetup.class)).containsExactlyInAnyOrder(1002, 1003);

        Hearing taken = rig.observe(() -> await(dgna.deassign(DISPATCHER, ids(1003), id(GROUP))));
        assertThat(taken.ssBy(1003)).containsExactly(deassignBits(GROUP));
        assertThat(taken.radios(DRelease.class)).containsExactly(1003);
        assertThat(progress()).isEqualTo(Map.of(UNACKNOWLEDGED, 2, Progress.DEASSIGNING, 1));
        rig.ask(1003, "010110 01010 00001", number(GROUP, 24), "0 01 1 0");
        assertThat(progress()).isEqualTo(Map.of(UNACKNOWLEDGED, 2));

        assertThat(rig.observe(() -> await(dgna.delete(DISPATCHER, ids(GROUP)))).ssBy(1002))
                .containsExactly(deassignBits(GROUP));
        assertThat(rig.lab().network().kindOf(id(GROUP))).isEqualTo(Directory.Kind.UNKNOWN);
        define(GROUP);
        assertThat(isMember(1002, GROUP)).isFalse();
    }

    @Test
    void aRadioThatWasOffIsToldWhenItRegistersEvenAfterARestart() {
        rig.power(1002, false);
        assertThat(assign(1001, 1002).radios()).containsExactly(1001);
        assertThat(acknowledge(1001, "01 1")).isEmpty();
        restart();
        // Until then core waits for the service.
        rig.advance(Duration.ofMinutes(1));
        rig.power(1002, false);
        assertThat(rig.observe(() -> dgna = rig.install(newDgna(Map.of()))).radios())
                .isEmpty();
        assertThat(progress()).isEqualTo(Map.of(ACKNOWLEDGED, 1, UNACKNOWLEDGED, 1));

        assertThat(rig.power(1002, true).ssBy(1002)).containsExactly(assignBits(GROUP));
        acknowledge(1002, "01 1");
        rig.power(1002, false);
        assertThat(rig.power(1002, true).radios()).isEmpty();
        assertThat(progress()).isEqualTo(Map.of(ACKNOWLEDGED, 2));
    }

    @Test
    void aSilentRadioIsTriedThreeTimes() {
        assign(1001);
        assertThat(IntStream.range(0, 4)
                        .map(turn ->
                                rig.advance(Duration.ofSeconds(31)).ssBy(1001).size()))
                .containsExactly(1, 1, 0, 0);
    }

    @Test
    void eachAnswerShowsAndARadioThatRefusesIsNoMember() {
        assign(1001, 1002, 1003, 1005);
        acknowledge(1001, "11 0");
        acknowledge(1002, "01 0");
        acknowledge(1003, "10 0");
        acknowledge(1005, "01 1");
        acknowledge(1001, "01 1");
        acknowledge(1004, "01 1");
        assertThat(await(dgna.members(DISPATCHER, id(GROUP))))
                .extracting(Membership::progress)
                .containsExactly(
                        Progress.REFUSED_NO_ROOM,
                        Progress.NOT_ATTACHED,
                        Progress.REFUSED_FOR_SECURITY,
                        Progress.NOT_AUTHENTICATED);
        assertThat(IntStream.rangeClosed(1001, 1004).filter(radio -> isMember(radio, GROUP)))
                .containsExactly(1002);
        assertThat(assign(1001).ssBy(1001)).containsExactly(assignBits(GROUP));
        assertThat(isMember(1001, GROUP)).isTrue();
    }

    @Test
    void aNewNameIsSentAndTheModeSaysWhoMayAttach() {
        acknowledgeEverything();
        for (Attachment.Mode mode : List.of(Attachment.Mode.ON_REQUEST, Attachment.Mode.NOT_ALLOWED)) {
            int radio = mode == Attachment.Mode.ON_REQUEST ? 1001 : 1002;
            await(dgna.assign(DISPATCHER, ids(radio), new Assignment(id(GROUP), Optional.of(mode), Optional.of(1))));
            assertThat(isMember(radio, GROUP)).isFalse();
            rig.attach(radio, GROUP, true);
            assertThat(isMember(radio, GROUP)).isEqualTo(radio == 1001);
        }
        assertThat(rig.observe(() -> await(dgna.modify(DISPATCHER, ids(GROUP), Definition.named("AB"))))
                        .ssBy(1001))
                .containsExactly(Wire.bits(
                        "010110 00111 00001",
                        number(GROUP, 24),
                        "0 100 1 1 001 1 0000001 00010000 0100000101000010 0 0 0 1 0"));
        assertThat(isMember(1001, GROUP)).isTrue();
        assertThatThrownBy(() -> await(dgna.assign(
                        DISPATCHER, ids(1003), new Assignment(id(GROUP), Optional.empty(), Optional.of(0)))))
                .hasMessageContaining("radios drop");
    }

    @Test
    void assigningNeedsAGrantOverBothAndIsRecorded() {
        rig.grant(9002, DynamicGroups.MANAGE, "1001");
        assertThat(await(dgna.assign(user(9002), ids(1001), Assignment.of(id(GROUP)))))
                .containsExactly(Result.Failure.NOT_AUTHORIZED);
        rig.grant(9002, DynamicGroups.MANAGE, "2500");
        assertThat(await(dgna.assign(user(9002), ids(1001, 9002), Assignment.of(id(GROUP)))))
                .containsExactly(DONE, Result.Failure.NOT_AUTHORIZED);
        assertThat(isMember(9002, GROUP)).isFalse();
        assertThat(rig.audit())
                .allMatch(event ->
                        event.actor().equals(id(9002)) && event.holder().equals(id(GROUP)))
                .map(event -> event.kind() + " " + event.target().first() + " " + event.detail())
                .containsSubsequence(
                        "REFUSED 1001 assignment: no grant",
                        "DONE 1001 assignment requested",
                        "REFUSED 9002 assignment: no grant",
                        "DONE 1001 assignment to a group ordered");
    }

    @Test
    void aGroupThatMayListenTakesNobody() {
        rig.grant(GROUP, new Permission("dl.listen"), "1003");
        Hearing heard =
                rig.observe(() -> assertThat(await(dgna.assign(DISPATCHER, ids(1001), Assignment.of(id(GROUP)))))
                        .containsExactly(Result.Failure.NOT_AUTHORIZED));
        assertThat(heard.radios()).isEmpty();
        assertThat(isMember(1001, GROUP)).isFalse();
    }

    @Test
    void nobodyIsAssignedWhileTheTrailCannotBeWritten() {
        rig.store().fail(true);
        assertThatThrownBy(() -> assign(1001)).isInstanceOf(RefusedException.class);
        assertThat(isMember(1001, GROUP)).isFalse();
    }

    @Test
    void theSwitchsOwnGroupsAreLeftAlone() {
        assertThat(List.of(define(2001), define(1001))).containsOnly(Result.Failure.IDENTITY_IN_USE);
        assertThat(Stream.of(
                                dgna.assign(DISPATCHER, ids(1005), Assignment.of(id(2001))),
                                dgna.deassign(DISPATCHER, ids(1001), id(2001)),
                                dgna.modify(DISPATCHER, ids(2001), Definition.PLAIN),
                                dgna.delete(DISPATCHER, ids(2001)))
                        .flatMap(stage -> await(stage).stream()))
                .containsOnly(Result.Failure.UNKNOWN_GROUP);
        assertThat(isMember(1001, 2001)).isTrue();
        assertThat(isMember(1005, 2001)).isFalse();
    }

    @Test
    void anEmergencyCallKeepsItsGroupAndItsRadios() {
        acknowledgeEverything();
        assign(1001, 1002);
        rig.call(1001, Setup.to(GROUP).emergency());
        assertThat(await(dgna.delete(DISPATCHER, ids(GROUP)))).containsExactly(Result.Failure.EMERGENCY_CALL);
        assertThat(rig.observe(() -> await(dgna.deassign(DISPATCHER, ids(1002), id(GROUP))))
                        .radios())
                .isEmpty();
        rig.hangUp(1001);
        assertThat(rig.advance(Duration.ofSeconds(31)).ssBy(1002)).containsExactly(deassignBits(GROUP));
    }

    @Test
    void withoutALicenceGroupsAreOnlyTakenAway() {
        assign(1001);
        rig.license("dgna", false);
        assertThat(rig.advance(Duration.ofSeconds(31)).radios()).isEmpty();
        assertThatThrownBy(() -> assign(1002)).hasMessageContaining("not licensed");
        assertThat(await(dgna.delete(DISPATCHER, ids(GROUP)))).containsExactly(DONE);
    }

    @Test
    void aSwitchWithoutTheAbilityDefinesNothing() {
        rig.offer(HostAbilities.NONE);
        assertThat(define(2501)).isEqualTo(Result.Failure.REFUSED_BY_SWITCH);
    }

    @Test
    void anotherNetworkGivesOnlyItsOwnGroupsToItsOwnRadios() {
        Mni peer = new Mni(901, 2);
        BiFunction<Tsi, Address, ForRadio.Passage> passage = (radio, group) -> dgna.passageOf(new ForRadio(
                peer, OptionalLong.empty(), radio, DgnaLayouts.assign(group, Attachment.DEFAULT, MnemonicName.NONE)));
        assertThat(passage.apply(peer.tsi(1101), peer.tsi(GROUP))).isEqualTo(ForRadio.Passage.UNASKED);
        assertThat(List.of(
                        passage.apply(id(1001), peer.tsi(GROUP)),
                        passage.apply(peer.tsi(1101), id(2001)),
                        passage.apply(peer.tsi(1101), new Ssi(2001))))
                .containsOnly(ForRadio.Passage.BARRED);
    }
}
