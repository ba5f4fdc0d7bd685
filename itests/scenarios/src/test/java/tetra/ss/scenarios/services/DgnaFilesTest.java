package tetra.ss.scenarios.services;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Rig.user;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.host.Directory;
import tetra.ss.api.provisioning.Provisioning;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.store.Table;
import tetra.ss.dgna.Dgna;
import tetra.ss.dgna.DgnaConfig;
import tetra.ss.dgna.api.Assignment;
import tetra.ss.dgna.api.Definition;
import tetra.ss.dgna.api.DynamicGroups;
import tetra.ss.dgna.api.Progress;
import tetra.ss.dgna.api.Result;
import tetra.ss.provisioning.Provisioner;
import tetra.ss.provisioning.backup.Backups;
import tetra.ss.provisioning.subscriber.SubscriberService;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Wire;

/** Imports, restores and {@code ss:forget} write the tables directly, and the switch must follow. */
class DgnaFilesTest {
    private static final int GROUP = 2500;
    private static final String GROUPS =
            "ssi,name,mode,class\r\n2500,\"Fire, north\",permanent,4\r\n2501,,on-request,2\r\n";
    private static final String ASSIGNMENTS =
            "ssi,group,mode,class\r\n1001,2500,permanent,4\r\n1001,2501,each-registration,0\r\n1002,2500,permanent,4\r\n";

    @RegisterExtension
    final Rig rig = new Rig();

    private final Dgna dgna = rig.install(new Dgna(rig.runtime(), Configs.of(DgnaConfig.class, Map.of())));
    private final Provisioner provisioner =
            new Provisioner(rig.lab().network(), rig.core().grants(), rig.clock());

    DgnaFilesTest() {
        provisioner.addSource(dgna);
        rig.grant(9001, DynamicGroups.MANAGE, "all");
    }

    @Test
    void filesAreImportedIntoTheSwitchAndExportedAgain() throws IOException {
        load(DISPATCHER, "groups", GROUPS);
        load(DISPATCHER, "assignments", ASSIGNMENTS);
        assertThat(isMember(1001, 2501)).isTrue();
        assertThat(progress()).isEqualTo(Map.of(Progress.ACKNOWLEDGED, 2));
        assertThat(rig.audit())
                .anyMatch(event ->
                        event.holder().equals(id(2501)) && event.target().contains(id(1001)));
        assertThat(export("groups")).isEqualToNormalizingNewlines(GROUPS);
        assertThat(export("assignments")).isEqualToNormalizingNewlines(ASSIGNMENTS);
    }

    @Test
    void anImportNeedsBothGrantsAndADynamicGroup() throws IOException {
        define(GROUP);
        rig.grant(9002, DynamicGroups.MANAGE, "9002");
        assertThat(load(user(9002), "assignments", "ssi,group\n9002,2500\n")).contains("not authorized");
        assertThat(load(DISPATCHER, "assignments", "ssi,group\n1001,2500\n9002,2001\n"))
                .contains("unknown group");
        assertThat(load(DISPATCHER, "groups", "ssi\n2001\n")).contains("identity in use");
        assertThat(progress()).isEmpty();
    }

    @Test
    void aRestorePutsTheSwitchsGroupsBackOnRecord() {
        Backups backups =
                new Backups(rig.lab().network(), rig.store(), rig.core().grants(), rig.core(), rig.clock());
        backups.addOwner(dgna);
        Stream.of(Backups.BACKUP, Backups.RESTORE, AuditTrail.READ)
                .forEach(permission -> rig.grant(9001, permission, "all"));
        define(GROUP);
        assign(1001);
        Path file = rig.folder().resolve("backup.zip");
        backups.backUp(DISPATCHER, file);
        await(dgna.delete(DISPATCHER, ids(GROUP)));
        define(2501);
        await(dgna.assign(DISPATCHER, ids(1002), Assignment.of(id(2501))));
        int before = rig.audit().size();

        Hearing heard = rig.observe(() -> backups.restore(DISPATCHER, file, false));
        assertThat(heard.ssBy(1001)).containsExactly(assignBits(GROUP));
        assertThat(heard.ssBy(1002)).containsExactly(deassignBits(2501));
        assertThat(isMember(1001, GROUP)).isTrue();
        assertThat(rig.lab().network().kindOf(id(2501))).isEqualTo(Directory.Kind.UNKNOWN);
        assertThat(rig.audit().stream().skip(before).map(AuditEvent::detail))
                .contains("assignments restored", "assignment to a group ordered");
    }

    @Test
    void aRowThatNamesAStaticGroupOrAnAssignerWithoutGrantsJoinsNobody() {
        define(GROUP);
        Table groups = rig.store().table("dgna.groups");
        byte[] row = ByteBuffer.allocate(45)
                .put((byte) 1)
                .putLong(id(2001).packed())
                .putShort((short) 4)
                .putLong(id(9001).packed())
                .putInt(1)
                .putLong(id(GROUP).packed())
                .putShort((short) 4)
                .putLong(id(9002).packed())
                .putInt(1)
                .array();
        Hearing heard = rig.observe(() -> await(rig.store()
                .commitAndAnnounce(List.of(
                        groups.put(
                                id(2001).packed(),
                                groups.get(id(GROUP).packed()).orElseThrow()),
                        rig.store().table("dgna.assignments").put(id(9002).packed(), row)))));
        assertThat(heard.radios()).isEmpty();
        assertThat(List.of(isMember(9002, 2001), isMember(9002, GROUP), isMember(1001, 2001)))
                .containsExactly(false, false, true);
        assertThat(progress()).isEqualTo(Map.of(Progress.NOT_AUTHORIZED, 1));
    }

    @Test
    void forgettingARadioOrAGroupReachesTheSwitch() {
        SubscriberService subscribers =
                new SubscriberService(rig.lab().network(), rig.core().grants(), rig.core(), rig.core());
        subscribers.addOwner(dgna);
        define(GROUP);
        assign(1001, 1002);
        assertThat(rig.observe(() -> subscribers.forget(DISPATCHER, id(1001), false))
                        .ssBy(1001))
                .containsExactly(deassignBits(GROUP));
        assertThat(isMember(1001, GROUP)).isFalse();
        assertThat(rig.observe(() -> subscribers.forget(DISPATCHER, id(GROUP), false))
                        .ssBy(1002))
                .containsExactly(deassignBits(GROUP));
        assertThat(rig.lab().network().kindOf(id(GROUP))).isEqualTo(Directory.Kind.UNKNOWN);
    }

    private static String number(int value, int width) {
        return Integer.toBinaryString(value | 1 << width).substring(1);
    }

    /** Mode 0 and class 4, with no name. */
    private static String assignBits(int group) {
        return Wire.bits("010110 00111 00001", number(group, 24), "0 000 1 1 100 0 0 0 0 1 0");
    }

    private static String deassignBits(int group) {
        return Wire.bits("010110 01001 00001", number(group, 24), "0 1 0");
    }

    private Result define(int group) {
        return await(dgna.define(DISPATCHER, ids(group), Definition.PLAIN)).get(0);
    }

    private Hearing assign(int... radios) {
        return rig.observe(() -> assertThat(await(dgna.assign(DISPATCHER, ids(radios), Assignment.of(id(GROUP)))))
                .containsOnly(Result.Success.DONE));
    }

    private Map<Progress, Integer> progress() {
        rig.lab().settle();
        return ((Result.Group) await(dgna.interrogate(DISPATCHER, ids(GROUP))).get(0)).radios();
    }

    private boolean isMember(int radio, int group) {
        rig.lab().settle();
        return rig.lab().network().isMember(id(radio), id(group));
    }

    private String load(Requester user, String kind, String text) throws IOException {
        Path file = Files.writeString(rig.folder().resolve(kind + ".csv"), text);
        try {
            return provisioner
                    .importRows(user, kind, file, Provisioning.Options.PLAIN)
                    .toString();
        } catch (RefusedException e) {
            return String.valueOf(e.getMessage());
        }
    }

    private String export(String kind) {
        StringBuilder out = new StringBuilder();
        provisioner.exportRows(DISPATCHER, kind, out);
        return out.toString().replace("\uFEFF", "");
    }
}
