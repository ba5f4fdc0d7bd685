package tetra.ss.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.waitAtMost;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Rig.user;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.audit.AuditChain;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.provisioning.Restorable;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Watch;
import tetra.ss.provisioning.backup.Backups;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Wire;
import tetra.ss.tpi.Tpi;
import tetra.ss.tpi.api.TalkingPartyIdentification;

class RestoreTest extends BackupScenario {
    @BeforeEach
    void provision() {
        load("names", "ssi,name\n1001,Anna\n1002,Berta\n");
        load("activations", "ssi,speech\n2001,name\n");
        load("areas", "ssi,number,shape,sites\n9001,1,sites,1 2\n");
    }

    @Test
    void aGrantKeepsItsReferenceThroughImportExportAndRestore() {
        String rows =
                "holder,permission,over,until,reference\n1003,dl.listen,1001,,Az 7/30\n1003,dl.listen,1001,,'=W2\n";
        assertThat(load("grants", rows).changed()).isEqualTo(2);
        assertThat(load("grants", rows).changed()).isZero();
        assertThat(load("grants", "holder,permission,over,until\n1003,dl.listen,1001,\n")
                        .changed())
                .isZero();
        Path file = backUp("b.zip");
        rig.revoke(1003, DiscreetListening.LISTEN);

        assertThat(restore(file)).contains("grants: 2 given, 0 revoked");

        assertThat(export(Rig.user(1003), "grants")).isEqualTo(rows);
    }

    @Test
    void runningServicesGoBackToTheBackUpAtOnceAndForGood() {
        List<String> saved = everything();
        Path file = backUp("b.zip");
        load("names", "ssi,name\n1001,Other\n1002,\n1003,New\n");
        load("activations", "ssi,speech\n2001,off\n");
        load("areas", "ssi,number,shape,sites\n9001,1,sites,3\n9001,2,cell\n");
        List<String> changed = everything();

        assertThat(backups.restore(DISPATCHER, file, true))
                .startsWith("dry run")
                .contains("tpi.names: 2 set, 1 removed");
        rig.store().fail(true);
        assertThatThrownBy(() -> restore(file)).hasMessageContaining("the disk is full");
        rig.store().fail(false);
        assertThat(everything()).isEqualTo(changed);

        restore(file);
        assertThat(everything()).isEqualTo(saved);
        assertThat(await(as.invoke(DISPATCHER, id(2001), 1)).sites()).containsExactly(1, 2);
        assertThat(rig.call(1001, 2001).ssBy(1002)).singleElement().asString().contains(Wire.latin1("Anna"));
        assertThat(restore(file)).endsWith("nothing differs");
        rig.restart();
        install();
        assertThat(everything()).isEqualTo(saved);
    }

    @Test
    void aRevokedGrantAndItsWatchComeBackOnlyWithRecordsAfterTheWholeOldTrail() throws IOException {
        Grant first = rig.grant(9002, DiscreetListening.LISTEN, "1001");
        await(dl.activate(user(9002), ids(1001), Watch.EVERYTHING));
        Path file = backUp("b.zip");
        rig.revoke(9002, DiscreetListening.LISTEN);
        List<String> before = trail();

        assertThat(restore(file)).contains("dl.watches: 1 set, 0 removed", "given 9002 dl.listen 1001");
        List<String> after = trail();
        assertThat(after.subList(0, before.size())).isEqualTo(before);
        assertThat(after.stream()
                        .skip(before.size())
                        .map(line -> AuditRecord.parse(line).event()))
                .extracting(event -> event.kind() + " " + event.permission() + " by "
                        + event.actor().ssi() + " for " + event.holder().ssi())
                .containsExactly(
                        "DONE store.restore by 9001 for 9001",
                        "DONE store.restore by 9001 for 9001",
                        "STARTED dl.listen by 9001 for 9002",
                        "GRANTED dl.listen by 9001 for 9002");
        assertVerifies(after);
        assertThat(rig.core().grants().list()).last().matches(grant -> grant.id() > first.id());
        assertThat(rig.call(1001, 1002).by(9002)).isNotEmpty();
    }

    @Test
    void aRestoreIsRefusedWhileWatchesThatItWouldKeepAreStillToBeSweptAway() {
        Path file = backUpAWatchWhoseGrantThenLastsAMinute();
        rig.store().fail(true);
        rig.advance(Duration.ofSeconds(61));
        rig.clock().step(Duration.ZERO);
        rig.store().fail(false);
        rig.grant(9002, DiscreetListening.LISTEN, "1001");

        assertThatThrownBy(() -> restore(file)).hasMessageContaining("dl is still changing its tables");

        rig.clock().step(Duration.ofSeconds(64));
        rig.advance(Duration.ofSeconds(64));
        assertThat(restore(file)).contains("dl.watches: 1 set, 0 removed");
        assertThat(rig.call(1001, 1002).by(9002)).isNotEmpty();
    }

    @Test
    void aRestoreWaitsForASweepThatIsRunning() {
        Path file = backUpAWatchWhoseGrantThenLastsAMinute();
        rig.store().stall();
        rig.lab().clock().advance(Duration.ofSeconds(61));
        waitAtMost(Duration.ofSeconds(20))
                .until(() -> !dl.settled().toCompletableFuture().isDone());

        CompletableFuture<String> restored =
                CompletableFuture.supplyAsync(() -> backups.restore(DISPATCHER, file, false));
        waitAtMost(Duration.ofSeconds(20))
                .until(() -> dl.settled().toCompletableFuture().getNumberOfDependents() > 0);
        rig.store().resume();

        assertThat(await(restored)).contains("dl.watches: 1 set, 0 removed");
        assertThat(rig.call(1001, 1002).by(9002)).isNotEmpty();
    }

    private Path backUpAWatchWhoseGrantThenLastsAMinute() {
        backups.addOwner(dl);
        Grant lasting = rig.grant(9002, DiscreetListening.LISTEN, "1001");
        await(dl.activate(user(9002), ids(1001), Watch.EVERYTHING));
        Path file = backUp("b.zip");
        Optional<Instant> until = Optional.of(rig.clock().now().plusSeconds(60));
        await(rig.core().grants().grant(id(9001), id(9002), DiscreetListening.LISTEN, lasting.over(), until));
        rig.observe(() -> await(rig.core().grants().revoke(id(9001), lasting.id())));
        return file;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void listeningThatTheBackUpDoesNotAllowEnds(boolean grantIsInTheBackUp) {
        if (grantIsInTheBackUp) {
            rig.grant(9002, DiscreetListening.LISTEN, "1001");
        }
        Path file = backUp("b.zip");
        if (!grantIsInTheBackUp) {
            rig.grant(9002, DiscreetListening.LISTEN, "1001");
        }
        await(dl.activate(user(9002), ids(1001), Watch.EVERYTHING));
        rig.call(1001, 1002);

        Hearing heard = rig.observe(() -> backups.restore(DISPATCHER, file, false));
        assertThat(heard.radios()).containsExactly(9002);
        assertThat(rig.audit())
                .filteredOn(event -> event.kind() == AuditEvent.Kind.ENDED)
                .extracting(event -> event.detail().replaceFirst("(call 1),.*", "$1"))
                .containsExactly("watch: not in the restored back-up", "session 1, call 1", "session 1, call 1");
        rig.hangUp(1001);
        assertThat(rig.call(1001, 1002).by(9002)).isEmpty();
    }

    @Test
    void aGrantThatHasRunOutStaysOutAndWatchesKeepWithinTheLicence() {
        grantUntil(rig.lab().clock().now().plusSeconds(60));
        await(dl.activate(DISPATCHER, ids(1001, 1002), Watch.EVERYTHING));
        Path file = backUp("b.zip");
        rig.revoke(1001, DiscreetListening.LISTEN);
        await(dl.deactivate(DISPATCHER, ids(1002), Set.of(Traffic.values())));
        rig.advance(Duration.ofMinutes(2));

        rig.lab().licence().limit("dl.watches", 1);
        assertThatThrownBy(() -> restore(file))
                .hasMessageContaining("dl.watches would have 2 rows, and the limit is 1");
        rig.lab().licence().limit("dl.watches", 2);
        assertThat(restore(file)).contains("dl.watches: 1 set").doesNotContain("grants");
    }

    @Test
    void bothNeedTheirGrantOverTheWholeNetworkAndARefusalIsRecorded() {
        Path file = backUp("b.zip");
        rig.grant(9002, Backups.BACKUP, "all");
        rig.grant(9002, Backups.RESTORE, "0..99999");
        assertThatThrownBy(() -> backups.backUp(user(9002), folder.resolve("c.zip")))
                .hasMessageContaining("no grant audit.read");
        assertThatThrownBy(() -> backups.backUp(user(1001), folder.resolve("c.zip")))
                .hasMessageContaining("no grant store.backup");
        assertThatThrownBy(() -> backups.restore(user(9002), file, true))
                .hasMessageContaining("no grant store.restore");
        assertThat(folder.resolve("c.zip")).doesNotExist();
        assertThat(rig.audit())
                .extracting(event -> event.kind() + " " + event.permission())
                .containsExactly(
                        "DONE store.backup", "REFUSED audit.read", "REFUSED store.backup", "REFUSED store.restore");
    }

    @Test
    void aDefinitionMadeDuringARestoreIsNeverHalfOverwritten() {
        Path file = backUp("b.zip");
        load("areas", "ssi,number,shape,sites,important\n9001,1,sites,1 2,1004\n");
        // Only the head differs, so the restore would put the old head on the area that is defined meanwhile.
        AtomicInteger passes = new AtomicInteger();
        backups.addOwner(new Meddler(as.tables(), () -> {
            if (passes.incrementAndGet() == 2) {
                load("areas", "ssi,number,shape,sites\n9001,1,sites,3\n");
            }
        }));
        assertThatThrownBy(() -> restore(file)).hasMessageStartingWith("nothing was restored");
        assertThat(await(as.invoke(DISPATCHER, id(2001), 1)).sites()).containsExactly(3);
    }

    @Test
    void aBackUpTakenDuringImportsHoldsEachWholeOrNotAtAll() {
        AtomicBoolean stop = new AtomicBoolean();
        AtomicInteger round = new AtomicInteger();
        CompletableFuture<Void> writing = CompletableFuture.runAsync(
                () -> {
                    while (!stop.get()) {
                        int site = round.incrementAndGet();
                        load(
                                "areas",
                                "ssi,number,shape,sites\n"
                                        + IntStream.range(20_000, 20_100)
                                                .mapToObj(ssi -> ssi + ",1,sites," + site + "\n")
                                                .collect(joining()));
                    }
                },
                task -> new Thread(task).start());
        waitAtMost(Duration.ofSeconds(60)).until(() -> round.get() > 1);
        List<Path> files =
                IntStream.range(0, 5).mapToObj(at -> backUp(at + ".zip")).toList();
        stop.set(true);
        await(writing);
        for (Path file : files) {
            restore(file);
            List<String> sites = export("areas")
                    .lines()
                    .filter(line -> line.startsWith("20"))
                    .map(line -> line.split(",")[3])
                    .toList();
            assertThat(sites).hasSize(100).containsOnly(sites.get(0));
        }
    }

    @Test
    void aNewMachineGetsEverythingAndItsTrailNamesWhereTheLostOneEnded() throws IOException {
        await(dl.activate(DISPATCHER, ids(1001), Watch.EVERYTHING));
        rig.grant(1002, TalkingPartyIdentification.MANAGE, "1001..1004");
        List<String> lost = trail();
        Path file = backUp("b.zip");
        try (ZipFile zip = new ZipFile(file.toFile());
                InputStream chain = zip.getInputStream(zip.getEntry("audit/single"))) {
            assertThat(new String(chain.readAllBytes(), UTF_8).lines()).isEqualTo(lost);
        }

        try (Rig other = new Rig()) {
            other.install(new Tpi(other.core()));
            other.install(new Dl(other.core(), Configs.of(DlConfig.class, Map.of("provisionalPdus", true))));
            other.observe(() -> backupsOf(other).restore(DISPATCHER, file, false));
            assertThat(other.audit())
                    .extracting(AuditEvent::detail)
                    .contains("its trail of node single ended at "
                            + AuditHead.of(AuditRecord.parse(lost.get(lost.size() - 1))));
            assertThat(other.core().grants().list())
                    .last()
                    .matches(grant -> grant.holder().equals(id(1002)));
            Hearing heard = other.call(1001, 2001);
            assertThat(heard.by(9001)).isNotEmpty();
            assertThat(heard.ssBy(1002)).singleElement().asString().contains(Wire.latin1("Anna"));
        }
    }

    @Test
    void theRecordNeverNamesAnotherFileThanTheOneRestored() {
        Path file = backUp("b.zip");
        load("areas", "ssi,number,shape\n9001,1,cell\n");
        Path other = backUp("other.zip");
        backups.addOwner(new Meddler(
                as.tables(),
                () -> assertThatCode(() -> Files.copy(other, file, StandardCopyOption.REPLACE_EXISTING))
                        .doesNotThrowAnyException()));
        assertThatThrownBy(() -> restore(file)).hasMessageContaining("it changed while it was read");
        assertThat(export("areas")).contains("9001,1,cell");
    }

    @Test
    void laterWatchesDoNotOutliveARestoreBecauseTheirServiceIsStopped() {
        Path file = backUp("b.zip");
        Backups withoutDl = new Backups(
                rig.lab().network(),
                rig.store(),
                rig.core().grants(),
                rig.core(),
                rig.lab().clock());
        List.of(new Tpi(rig.core()), as).forEach(withoutDl::addOwner);
        assertThat(withoutDl.restore(DISPATCHER, file, false)).endsWith("nothing differs");

        await(dl.activate(DISPATCHER, ids(1001), Watch.EVERYTHING));
        assertThatThrownBy(() -> withoutDl.restore(DISPATCHER, file, false))
                .hasMessageContaining("no running service restores dl.watches");
    }

    @Test
    void aDryRunListsEveryGrantThatWouldComeBack() {
        IntStream.rangeClosed(1, 30).forEach(ssi -> rig.grant(1002, DiscreetListening.LISTEN, Integer.toString(ssi)));
        Path file = backUp("b.zip");
        rig.revoke(1002, DiscreetListening.LISTEN);
        assertThat(backups.restore(DISPATCHER, file, true).lines())
                .filteredOn(line -> line.startsWith("  given 1002 dl.listen"))
                .hasSize(30);
    }

    @ParameterizedTest
    @ValueSource(strings = {"+10000-01-01T00:00:00Z", "+1000000000-12-31T23:59:59Z"})
    void aGrantWithAFarEndDoesNotSpoilTheBackUp(String end) {
        grantUntil(Instant.parse(end));
        assertThat(restore(backUp("b.zip"))).endsWith("nothing differs");
    }

    @Test
    void theGrantsOfABackUpCanBeImportedThoughOneHadRunOut() throws IOException {
        grantUntil(rig.lab().clock().now().plusSeconds(60));
        rig.advance(Duration.ofMinutes(2));
        try (ZipFile zip = new ZipFile(backUp("b.zip").toFile());
                InputStream grants = zip.getInputStream(zip.getEntry("grants.csv"))) {
            assertThat(load(DISPATCHER, "grants", grants.readAllBytes()))
                    .matches(report -> report.rows() > 0 && report.changed() == 0);
        }
    }

    private void grantUntil(Instant end) {
        await(rig.core()
                .grants()
                .grant(id(9001), id(1001), DiscreetListening.LISTEN, IdentityRange.allOf(Rig.HOME), Optional.of(end)));
    }

    private List<String> trail() {
        rig.lab().settle();
        return List.copyOf(rig.store()
                .journal(AuditTrail.JOURNAL)
                .read(1, Integer.MAX_VALUE)
                .values());
    }

    private void assertVerifies(List<String> trail) throws IOException {
        AuditChain chain = new AuditChain(Files.readString(rig.folder().resolve("audit.key")));
        AuditHead head = AuditHead.EMPTY;
        for (String line : trail) {
            AuditRecord record = AuditRecord.parse(line);
            assertThat(chain.next(head, record.time(), record.event())).isEqualTo(record);
            head = AuditHead.of(record);
        }
    }

    /** Stands in for AS, and acts while the restore reads its rows. */
    private record Meddler(Set<String> tables, Runnable meanwhile) implements Restorable {
        @Override
        public String service() {
            return "as";
        }

        @Override
        public Optional<Tsi> partyOf(String table, long key, byte[] value) {
            meanwhile.run();
            return Optional.empty();
        }
    }
}
