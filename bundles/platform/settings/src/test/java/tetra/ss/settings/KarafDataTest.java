package tetra.ss.settings;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tetra.ss.api.operations.Problem;

class KarafDataTest {
    private static final String STORE = "data/tetra-ss/store.db";

    @TempDir
    Path base;

    private boolean oldBundles;

    @Test
    void aFirstInstallKeepsOnlyTheWatchedFolderInData() {
        KarafData karaf = settled("data");

        assertThat(karaf.place(STORE)).isEqualTo(base + "/tetra-ss-data/store.db");
        assertThat(karaf.place(base + "/data/tetra-ss/deployer")).isEqualTo(base + "/tetra-ss-data/deployer");
        assertThat(karaf.place("data/tetra-ss/deploy")).isEqualTo("data/tetra-ss/deploy");
        assertThat(karaf.place("jdbc:postgresql://db/data")).isEqualTo("jdbc:postgresql://db/data");
        assertThat(karaf.problemOf("file", STORE)).isEmpty();
    }

    @Test
    void aRunningOldBundleLosesNothingAndItsLinkLastsAsLongAsItIsInstalled() throws IOException {
        oldBundles = true;
        KarafData karaf;
        try (Writer open = Files.newBufferedWriter(write(STORE, ""))) {
            karaf = settled("data");
            open.write("written meanwhile");
        }
        assertThat(base.resolve(STORE)).hasContent("written meanwhile");

        oldBundles = false;
        karaf.settle();
        assertThat(base.resolve(STORE)).doesNotExist();
        assertThat(Path.of(karaf.place(STORE))).hasContent("written meanwhile");

        oldBundles = true;
        karaf.settle();
        assertThat(base.resolve(STORE)).as("after a rollback").hasContent("written meanwhile");
    }

    @Test
    void twoFoldersWithDataAreBothLeftAsTheyAre() throws IOException {
        write(STORE, "later");
        write("tetra-ss-data/store.db", "earlier");

        KarafData karaf = settled("data");

        assertThat(base.resolve(karaf.place(STORE))).hasContent("later");
        assertThat(base.resolve("tetra-ss-data/store.db")).hasContent("earlier");
        assertThat(karaf.problemOf("file", STORE).map(Problem::severity)).contains(Problem.Severity.CRITICAL);
    }

    @Test
    void anOperatorsLinkToAnotherDiskOutlastsACleanStart() throws IOException {
        Path elsewhere = write("disk/store.db", "theirs").getParent();
        Files.createSymbolicLink(Files.createDirectory(base.resolve("data")).resolve("tetra-ss"), elsewhere);

        assertThat(Path.of(settled("data").place(STORE))).hasContent("theirs");
        assertThat(Files.isSymbolicLink(base.resolve("data/tetra-ss"))).isFalse();
    }

    @Test
    void anyOtherPlaceInDataIsReportedAndNothingMovesIfDataIsElsewhere() throws IOException {
        write(STORE, "safe");
        KarafData karaf = settled("var");

        assertThat(karaf.place(STORE)).isEqualTo(STORE);
        assertThat(karaf.problemOf("file", STORE)).isEmpty();
        assertThat(karaf.problemOf("folder", "var/licences").orElseThrow().cause())
                .contains("a clean start deletes");
    }

    private KarafData settled(String data) {
        KarafData karaf = new KarafData(base, Path.of(data), () -> oldBundles);
        karaf.settle();
        return karaf;
    }

    private Path write(String file, String text) throws IOException {
        Files.createDirectories(base.resolve(file).getParent());
        return Files.writeString(base.resolve(file), text);
    }
}
