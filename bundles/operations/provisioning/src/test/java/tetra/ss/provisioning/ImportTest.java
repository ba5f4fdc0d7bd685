package tetra.ss.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.waitAtMost;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Rig.user;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.provisioning.Provisioning;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.tpi.Tpi;
import tetra.ss.tpi.api.ActivationState;
import tetra.ss.tpi.api.Delivery;
import tetra.ss.tpi.api.Result;
import tetra.ss.tpi.api.TalkingPartyIdentification;

class ImportTest extends ProvisioningScenario {
    private static final String TWO = "ssi,name\n1001,Anna\n1002,Berta\n";

    @Test
    void namesAndActivationsAreThoseThatTheServiceUsesAndOutliveARestart() {
        assertThat(load("names", TWO)).isEqualTo(new Provisioning.Report(2, 2, List.of()));
        load("activations", "ssi,speech,data\n1001,on,\n1002,Name,identity\n2001,\"priority, name\",off\n");
        rig.restart();
        install();
        assertThat(await(tpi.interrogate(DISPATCHER, ids(1002))))
                .containsExactly(new Result.Profile(
                        id(1002),
                        MnemonicName.of("Berta"),
                        new ActivationState(Optional.of(Delivery.IDENTITY_AND_NAME), Optional.of(Delivery.IDENTITY))));
        String exported = export("activations");
        assertThat(exported)
                .isEqualTo("ssi,speech,data\n1001,name priority,off\n1002,name,identity\n2001,name priority,off\n");
        assertThat(load("activations", exported).changed()).isZero();
        refused(
                "activations",
                "ssi,speech\n1003,on\n1006,on\n1004,maybe\n",
                "row 3: 901-1-1006 is not subscribed",
                "row 4: speech \"maybe\"");
    }

    @Test
    void anImportedAreaSelectsItsSites() {
        load("areas", "ssi,number,shape,latitude,longitude,metres\n9001,1,circle,52.52,13.40,40000\n9001,2,cell\n");
        assertThat(await(as.invoke(DISPATCHER, id(2001), 1)).sites()).containsExactly(1, 2);
        load("areas", "ssi,number,shape\n9001,1,none\n");
        assertThat(export("areas").lines().skip(1)).containsExactly("9001,2,cell,,,,,,,,,,,");
    }

    @Test
    void aDryRunCountsAndShowsProgressAndChangesNothing() {
        List<String> progress = new ArrayList<>();
        Path file = file((TWO + "1001,Anna\n".repeat(100_000)).getBytes(UTF_8));
        assertThat(provisioner.importRows(
                        DISPATCHER, "names", file, new Provisioning.Options(true, Optional.empty(), progress::add)))
                .extracting(Provisioning.Report::rows, Provisioning.Report::changed)
                .containsExactly(100_002, 2);
        assertThat(progress).containsExactly("100000 rows checked");
        assertThat(export("names")).isEqualTo("ssi,name\n");
    }

    @Test
    void aFaultInTheLastRowOrInTheStoreLeavesNothing() {
        String many = "ssi,name\n"
                + IntStream.range(20_000, 22_000)
                        .mapToObj(ssi -> ssi + ",Unit\n")
                        .collect(joining());
        refused("names", many + "20000,Other\n", "row 2002: the name of 901-1-20000 differs from that in row 2");
        rig.store().fail(true);
        refused("names", many, "the disk is full");
        rig.store().fail(false);
        assertThat(load("names", many).changed()).isEqualTo(2_000);
        assertThat(export("names")).isEqualTo(many);
    }

    @Test
    void importAndExportKeepToTheUsersGrants() {
        load("names", TWO + "1003,Carl\n");
        load("areas", "ssi,number,shape\n1001,1,cell\n1002,1,cell\n");
        rig.grant(1003, TalkingPartyIdentification.MANAGE, "1002");
        assertThat(export(user(1003), "names")).isEqualTo("ssi,name\n1002,Berta\n1003,Carl\n");
        assertThat(export(user(1002), "areas").lines().skip(1))
                .singleElement()
                .asString()
                .startsWith("1002,");
        assertThat(export(user(1003), "grants")).isEqualTo("holder,permission,over,until\n1003,tpi.manage,1002,\n");
        // The same answer for an unchanged name and for an unknown identity, so that neither can be probed for.
        assertThatThrownBy(() -> load(user(1003), "names", (TWO + "3000,X\n").getBytes(UTF_8)))
                .hasMessageContainingAll("row 2: not authorized", "row 4: not authorized")
                .hasMessageNotContaining("row 3");
        assertThatThrownBy(() -> load(user(1003), "areas", "ssi,number,shape\n1001,1,none\n".getBytes(UTF_8)))
                .hasMessageContaining("row 2: not authorized");
        load("activations", "ssi,speech\n1001,on\n");
        Requester doubtful =
                new Requester(id(9001), Requester.SecurityClass.CLASS_1, Requester.Authentication.NOT_AUTHENTICATED);
        for (String kind : provisioner.kinds()) {
            assertThatThrownBy(() -> load(doubtful, kind, export(kind).getBytes(UTF_8)))
                    .hasMessageContaining("not auth");
        }
    }

    @Test
    void aGrantThatIsRevokedOrAServiceThatIsUpdatedDuringTheCheckStopsTheImport() {
        rig.grant(1003, TalkingPartyIdentification.MANAGE, "all");
        assertThatThrownBy(() -> importWhile(user(1003), () -> rig.revoke(1003, TalkingPartyIdentification.MANAGE)))
                .hasMessageContaining("the grant tpi.manage over 901-1-1001 has ended");
        assertThatThrownBy(() -> importWhile(DISPATCHER, () -> provisioner.addSource(new Tpi(rig.core()))))
                .hasMessageContaining("updated meanwhile");
        assertThat(export("names")).isEqualTo("ssi,name\n");
    }

    @Test
    void callsAndRequestsGoOnWhileTheCommitOutlastsTheRequestTimeOut() {
        rig.store().stall();
        Path file = file((TWO + "1001,Anna\n".repeat(10)).getBytes(UTF_8));
        CompletableFuture<Provisioning.Report> running = new CompletableFuture<>();
        Thread importer = new Thread(
                () -> running.complete(provisioner.importRows(DISPATCHER, "names", file, Provisioning.Options.PLAIN)));
        importer.start();
        waitAtMost(Duration.ofSeconds(60)).until(rig.store()::isWaitedFor);

        rig.advance(Duration.ofHours(1));
        rig.call(1001, 2001);
        assertThat(rig.radio(1002).latestCall()).isEqualTo(rig.radio(1001).latestCall());
        assertThat(export("names")).isEqualTo("ssi,name\n");
        assertThatThrownBy(() -> load("names", TWO)).hasMessage("another import is running");

        rig.store().resume();
        assertThat(await(running).changed()).isEqualTo(2);
        assertThat(export("names")).isEqualTo(TWO);
    }

    @Test
    void slipsInImportedGrantsAreNamedOnceAndRefuseNothing() {
        Provisioning.Report report = load("grants", """
                holder,permission,over,until
                1001,tpi.mange,1002,
                1002,tpi.mange,1002,
                7777,as.manage,1002,
                2001,audit.read,all,
                1001,acme.open,all,
                901-2-7777,tpi.manage,1002,
                """);

        assertThat(report.changed()).isEqualTo(6);
        assertThat(report.notes())
                .containsExactly(
                        "warning: no installed service knows the permission tpi.mange (known: tpi.manage)",
                        "warning: the switch knows no user or group 901-1-7777",
                        "warning: no installed service knows the permission acme.open");
    }

    @Test
    void eachImportedGrantIsAuditedAndNoneIsGivenTwice() {
        String grants =
                "holder,permission,over,until\n1001,dl.listen,1002..1003,\n901-2-1101,al.listen,901-2-all,2090-01-01T12:00:00Z\n";
        long before = rig.core().trail().head().number();
        load("grants", grants);
        assertThat(export("grants")).endsWith(grants.substring(grants.indexOf('\n')));
        assertThat(load("grants", export("grants")).changed()).isZero();
        List<String> trail = new ArrayList<>();
        rig.core().trail().read(DISPATCHER, trail::add);
        assertThat(trail.stream()
                        .skip(before)
                        .map(line -> AuditRecord.parse(line).event())
                        .filter(event -> event.kind() == AuditEvent.Kind.GRANTED))
                .extracting(
                        AuditEvent::actor,
                        event -> event.holder().ssi(),
                        event -> event.detail().endsWith("from an import"))
                .containsExactly(tuple(id(9001), 1001, true), tuple(id(9001), 1101, true));
    }

    @Test
    void aMissingFileOrKindIsNamed() {
        assertThatThrownBy(() -> provisioner.importRows(
                        DISPATCHER, "names", folder.resolve("no.csv"), Provisioning.Options.PLAIN))
                .hasMessageContainingAll("no.csv", "no such file");
        provisioner.removeSource(tpi);
        assertThatThrownBy(() -> load("names", TWO)).hasMessageContaining("the kinds are areas, grants");
    }

    @Test
    void aGrantWhoseRowIsCutShortDoesNotBecomeEndless() {
        refused("grants", "holder,permission,over,until\n1001,dl.listen,100", "row 2: the row ends before its until");
    }

    @Test
    void importantUsersStayUnlessTheFileHasTheirCell() {
        load("areas", "ssi,number,shape,important\n1001,1,cell,1004\n");
        load("areas", "ssi,number,shape\n1001,1,network\n");
        assertThat(export("areas")).endsWith("1001,1,network,,,,,,,,,,,1004\n");
        load("areas", "ssi,number,shape,important\n1001,1,network,\n");
        assertThat(export("areas")).endsWith("1001,1,network,,,,,,,,,,,\n");
    }

    @Test
    void aFileThatIsStillBeingWrittenIsRefused() {
        Path file = file((TWO + "1001,Anna\n".repeat(100_000)).getBytes(UTF_8));
        Provisioning.Options appending = new Provisioning.Options(
                false,
                Optional.empty(),
                line -> assertThatCode(() -> Files.writeString(file, "1003,Ca", StandardOpenOption.APPEND))
                        .doesNotThrowAnyException());
        assertThatThrownBy(() -> provisioner.importRows(DISPATCHER, "names", file, appending))
                .hasMessageContaining("it changed while it was read");
        assertThat(export("names")).isEqualTo("ssi,name\n");
    }

    /** Acts when the last row about anyone has been checked, and before the commit. */
    private void importWhile(Requester user, Runnable meanwhile) {
        Path file = file((TWO + "1001,Anna\n".repeat(100_000)).getBytes(UTF_8));
        provisioner.importRows(
                user, "names", file, new Provisioning.Options(false, Optional.empty(), line -> meanwhile.run()));
    }
}
