package tetra.ss.scenarios.nodes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Rig.user;
import static tetra.ss.scenarios.nodes.Nodes.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import tetra.ss.api.provisioning.Provisioning;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Watch;
import tetra.ss.provisioning.Provisioner;
import tetra.ss.provisioning.backup.Backups;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;
import tetra.ss.store.StoreContract;
import tetra.ss.tpi.Tpi;
import tetra.ss.tpi.api.TalkingPartyIdentification;

/** Import, back-up and restore on PostgreSQL, as the other node sees them. */
class SharedRestoreIT {
    private static final String FLEET = "user 100000.." + (100_000 + StoreContract.MANY) + " site 3";

    @RegisterExtension
    final Nodes nodes = new Nodes();

    @TempDir
    Path folder;

    private final Node a = new Node(nodes.rig("a", nodes.url(), FLEET));
    private final Node b = new Node(nodes.rig("b", nodes.url(), FLEET));

    @Test
    void aRestoreOnOneNodeReachesTheOtherAndEndsItsListening() throws IOException {
        a.load("ssi,name\n1001,Anna\n");
        b.rig.grant(1002, TalkingPartyIdentification.MANAGE, "1002");
        Path file = folder.resolve("b.zip");
        b.backups.backUp(DISPATCHER, file);
        try (ZipFile zip = new ZipFile(file.toFile())) {
            assertThat(zip.stream().map(entry -> entry.getName())).contains("audit/a", "audit/b", "tables/tpi.names");
        }
        b.load("ssi,name\n1001,Other\n1002,Berta\n");
        b.rig.grant(9002, DiscreetListening.LISTEN, "1001");
        await(b.dl.activate(user(9002), ids(1001), Watch.EVERYTHING));
        assertThat(b.rig.call(1001, 1002).by(9002)).isNotEmpty();

        assertThat(a.backups.restore(DISPATCHER, file, false))
                .contains("dl.watches: 0 set, 1 removed", "tpi.names: 1 set, 1 removed", "revoked 9002 dl.listen 1001");
        eventually(() -> {
            assertThat(b.names()).isEqualTo("ssi,name\n1001,Anna\n");
            assertThat(b.rig.store().journal("audit@b").last().orElseThrow()).contains("ENDED", "session");
        });
    }

    @Test
    void aRevocationEndsListeningOnAnotherNodeWhileALargeRestoreIsStored() throws IOException {
        a.load(manyNames("Old"));
        a.rig.grant(9002, DiscreetListening.LISTEN, "1001");
        await(a.dl.activate(user(9002), ids(1001), Watch.EVERYTHING));
        Path file = folder.resolve("a.zip");
        a.backups.backUp(DISPATCHER, file);
        a.load(manyNames("New"));
        eventually(() -> assertThat(b.names()).isEqualTo(manyNames("New")));
        assertThat(b.rig.call(1001, 1002).by(9002)).isNotEmpty();

        a.rig.store().whenPrepared(() -> {
            a.rig.revoke(9002, DiscreetListening.LISTEN);
            eventually(() -> assertThat(b.rig.store().journal("audit@b").last().orElseThrow())
                    .contains("ENDED", "session"));
        });
        a.backups.restore(DISPATCHER, file, false);

        eventually(() -> assertThat(b.names()).isEqualTo(manyNames("Old")));
        assertThat(b.rig.core().grants().list())
                .noneMatch(grant ->
                        grant.holder().ssi() == 9002 && grant.permission().equals(DiscreetListening.LISTEN));
    }

    @Test
    void aLargeImportWhoseGrantIsRevokedWhileItIsStoredChangesNothing() {
        a.rig.store().whenPrepared(() -> a.rig.revoke(9001, TalkingPartyIdentification.MANAGE));

        assertThatThrownBy(() -> a.load(manyNames("New"))).hasMessageContaining("has ended");

        assertThat(nodes.store("c").table("tpi.names").keys()).isEmpty();
    }

    @Test
    void aBackUpOfSqliteIsRestoredOnPostgres() throws IOException {
        Path file = folder.resolve("b.zip");
        try (Rig rig = new Rig()) {
            Node single = new Node(rig);
            single.load("ssi,name\n1001,Anna\n");
            await(single.dl.activate(DISPATCHER, ids(1001), Watch.EVERYTHING));
            single.backups.backUp(DISPATCHER, file);
        }
        a.backups.restore(DISPATCHER, file, false);
        eventually(() -> {
            assertThat(b.names()).isEqualTo("ssi,name\n1001,Anna\n");
            assertThat(await(b.dl.interrogate(DISPATCHER, ids(1001))).get(0).watch())
                    .contains(Watch.EVERYTHING);
        });
    }

    private static String manyNames(String name) {
        return IntStream.range(0, StoreContract.MANY)
                .mapToObj(at -> (100_000 + at) + "," + name + "\n")
                .collect(Collectors.joining("", "ssi,name\n", ""));
    }

    private final class Node {
        private final Rig rig;
        private final Dl dl;
        private final Provisioner provisioner;
        private final Backups backups;

        Node(Rig rig) {
            this.rig = rig;
            dl = rig.install(new Dl(rig.core(), Configs.of(DlConfig.class, Map.of("provisionalPdus", true))));
            provisioner = new Provisioner(rig.lab().network(), rig.core().grants(), rig.clock());
            provisioner.addSource(rig.install(new Tpi(rig.core())));
            backups = new Backups(rig.lab().network(), rig.store(), rig.core().grants(), rig.core(), rig.clock());
            backups.addOwner(new Tpi(rig.core()));
            backups.addOwner(dl);
        }

        void load(String names) throws IOException {
            Path file = Files.writeString(folder.resolve("names.csv"), names);
            provisioner.importRows(DISPATCHER, "names", file, Provisioning.Options.PLAIN);
        }

        String names() {
            StringBuilder out = new StringBuilder();
            provisioner.exportRows(DISPATCHER, "names", out);
            return out.toString();
        }
    }
}
