package tetra.ss.provisioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.dl.api.DiscreetListening.LISTEN;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Rig.user;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.provisioning.Subscribers.Subscriber;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.AssignedArea;
import tetra.ss.as.api.Assignment;
import tetra.ss.dl.api.Watch;
import tetra.ss.provisioning.subscriber.SubscriberService;
import tetra.ss.rig.Rig;
import tetra.ss.tpi.api.TalkingPartyIdentification;

class SubscribersTest extends BackupScenario {
    private static final Requester CLERK = user(1003);

    private SubscriberService subscribers;

    @BeforeEach
    void provision() {
        subscribers = new SubscriberService(rig.lab().network(), rig.core().grants(), rig.core(), rig.core());
        List.of(tpi, as, dl).forEach(subscribers::addOwner);
        load("names", "ssi,name\n1001,Anna\n1002,Berta\n");
        load("activations", "ssi,speech\n1001,identity\n");
        load("areas", "ssi,number,shape,sites,important\n1001,1,sites,1 2,\n2001,3,sites,1,1001 1004\n");
        rig.grant(1003, TalkingPartyIdentification.MANAGE, "all");
    }

    @Test
    void showsItsOwnSettingsThoseThatNameItAndWhyItGetsNoName() {
        watch(DISPATCHER, 1001);
        Subscriber found = subscribers.show(DISPATCHER, id(1001));
        assertThat(settings(found))
                .containsExactly(
                        "as area 1 of 1001: sites 1 2",
                        "as area 3 of 2001: sites 1 important 901-1-1001,901-1-1004",
                        "tpi activations of 1001: speech with identity",
                        "tpi names of 1001: \"Anna\"");
        assertThat(found.watches()).singleElement().matches(it -> it.monitor().equals(id(9001)));
        assertThat(found.notes())
                .containsExactly(
                        "tpi: it is shown no name in individual calls: TPI is activated without names for 901-1-1001",
                        "tpi: it is shown no name in the calls of group 901-1-2001: TPI is not activated for 901-1-2001");
        rig.license("tpi", false);
        assertThat(subscribers.show(DISPATCHER, id(1006)).notes())
                .anyMatch(note -> note.endsWith("does not subscribe to TPI"))
                .contains("tpi: others are shown no name when it talks: it has none")
                .contains("tpi is not licensed, so it does nothing");
    }

    @Test
    void forgetsItAsKeyAsValueAsMonitorAndAsHolderOnRecord() {
        rig.grant(1001, LISTEN, "1002");
        watch(user(1001), 1002);
        watch(DISPATCHER, 1001);
        watch(DISPATCHER, 1004);
        List<String> before = everything();
        Subscriber planned = subscribers.forget(DISPATCHER, id(1001), true);
        assertThat(everything()).isEqualTo(before);

        assertThat(subscribers.forget(DISPATCHER, id(1001), false)).isEqualTo(planned);
        rig.lab().settle();

        assertThat(everything()).noneMatch(row -> row.contains("1001")).contains("1002,Berta");
        assertThat(export("areas")).containsPattern("2001,3,sites,1,.*1004");
        assertThat(rig.store().table("dl.watches").keys()).hasSize(1);
        assertThat(rig.audit())
                .extracting(event -> event.kind() + " " + event.permission() + " " + event.target())
                .contains(
                        "DONE subscriber.forget 901-1-1001",
                        "ENDED dl.listen 901-1-1001",
                        "ENDED dl.listen 901-1-1002",
                        "REVOKED dl.listen 901-1-1002");
    }

    @Test
    void theMonitorLeavesARunningCall() {
        watch(DISPATCHER, 1001);
        rig.call(1001, 1002);
        assertThat(await(rig.core().monitor().listening(DISPATCHER))).isNotEmpty();
        subscribers.forget(DISPATCHER, id(1001), false);
        rig.lab().settle();
        assertThat(await(rig.core().monitor().listening(DISPATCHER))).isEmpty();
    }

    @Test
    void anotherPersonsWatchChangesNoAnswerAndStays() {
        rig.grant(1003, LISTEN, "1002");
        Subscriber shown = subscribers.show(CLERK, id(1002));
        Subscriber planned = subscribers.forget(CLERK, id(1002), true);
        Subscriber monitor = subscribers.show(CLERK, id(9001));
        watch(DISPATCHER, 1002);

        assertThat(subscribers.show(CLERK, id(1002))).isEqualTo(shown);
        assertThat(subscribers.show(CLERK, id(9001))).isEqualTo(monitor);
        assertThat(monitor.grants()).isEmpty();
        assertThat(subscribers.forget(CLERK, id(1002), false)).isEqualTo(planned);
        assertThatThrownBy(() -> subscribers.forget(CLERK, id(9001), false)).hasMessageContaining("holds a grant");
        assertThat(subscribers.watches(DISPATCHER, Optional.empty())).hasSize(1);
    }

    @Test
    void revokingDoesNotShowWhomAWarrantWasFor() {
        rig.grant(1003, LISTEN, "all");
        rig.grant(1002, LISTEN, "1005");
        Subscriber removed = subscribers.forget(CLERK, id(1002), false);
        assertThat(removed.toString()).doesNotContain("1005").contains("grants revoked with it: 1");
        assertThat(rig.core().grants().list()).noneMatch(grant -> grant.holder().equals(id(1002)));
    }

    @Test
    void anAuditorSeesAWatchButCannotEndIt() {
        watch(DISPATCHER, 1002);
        rig.grant(1003, AuditTrail.READ, "all");
        assertThat(subscribers.forget(CLERK, id(1002), false).notes())
                .anyMatch(note -> note.startsWith("kept: a watch"));
        assertThat(subscribers.show(CLERK, id(1002)).watches()).hasSize(1);
    }

    @Test
    void oneMissingGrantRemovesNothingAndIsRecorded() {
        List<String> before = everything();
        assertThat(settings(subscribers.show(CLERK, id(1001)))).hasSize(2).allMatch(it -> it.startsWith("tpi"));
        assertThatThrownBy(() -> subscribers.forget(CLERK, id(1001), false)).hasMessageContaining("as.manage");
        assertThat(everything()).isEqualTo(before);

        rig.grant(1003, AreaSelection.MANAGE, "1001");
        assertThatThrownBy(() -> subscribers.forget(CLERK, id(1001), false))
                .hasMessageContaining("everyone whose settings name")
                .hasMessageNotContaining("2001");
        assertThat(export("names")).contains("Anna");
        assertThat(rig.audit()).map(Object::toString).contains("REFUSED subscriber.forget");
    }

    @Test
    void aStrangerCannotProbeForIdentities() {
        for (int ssi : new int[] {1001, 3000}) {
            assertThatThrownBy(() -> subscribers.show(user(1004), id(ssi))).hasMessageContaining("manages no service");
            assertThatThrownBy(() -> subscribers.forget(user(1004), id(ssi), false))
                    .hasMessageContaining("manages no service");
        }
        assertThatThrownBy(() -> subscribers.show(DISPATCHER, id(3000))).hasMessageContaining("unknown identity");
    }

    @Test
    void onlyAuditorsListWatchesAndThatIsRecorded() {
        watch(DISPATCHER, 1002);
        watch(DISPATCHER, 1001);
        assertThatThrownBy(() -> subscribers.watches(CLERK, Optional.empty())).isInstanceOf(RefusedException.class);
        assertThat(subscribers.watches(DISPATCHER, Optional.empty()))
                .map(it -> it.target())
                .isEqualTo(ids(1001, 1002));
        assertThat(subscribers.watches(DISPATCHER, Optional.of(IdentityRange.parse("1002..1004", Rig.HOME))))
                .hasSize(1);
        assertThat(rig.audit()).anyMatch(event -> event.detail().equals("listed the watches"));
    }

    @Test
    void aForgottenGroupsOldReceiptsDoNotCountForItsNextAssignment() {
        await(as.assign(DISPATCHER, ids(2001), Set.of(3), Assignment.UNACKNOWLEDGED));
        rig.power(1002, false);
        rig.power(1002, true);
        assertThat(settings(subscribers.show(DISPATCHER, id(1002))))
                .contains("as assignment 3 from 901-1-2001 of 1002: sent");
        rig.power(1002, false);
        subscribers.forget(DISPATCHER, id(2001), false);
        assertThat(await(as.assignments(DISPATCHER, id(1002)))).isEmpty();

        load("areas", "ssi,number,shape,sites\n2001,3,sites,2\n");
        await(as.assign(DISPATCHER, ids(2001), Set.of(3), Assignment.UNACKNOWLEDGED));
        assertThat(await(as.assignments(DISPATCHER, id(1002))))
                .map(AssignedArea::state)
                .containsExactly(AssignedArea.State.PENDING);
    }

    private void watch(Requester monitor, int target) {
        Watch watch = new Watch(Set.of(Traffic.SPEECH), Watch.Calls.ALL, Watch.Joining.AT_ONCE, 0);
        await(dl.activate(monitor, ids(target), watch));
    }

    private static List<String> settings(Subscriber found) {
        return found.settings().stream()
                .map(it -> it.service() + " " + it.kind() + " of " + it.owner().ssi() + ": " + it.text())
                .toList();
    }
}
