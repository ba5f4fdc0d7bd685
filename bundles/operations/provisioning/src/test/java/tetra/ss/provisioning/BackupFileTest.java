package tetra.ss.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tetra.ss.api.request.RefusedException;
import tetra.ss.provisioning.backup.Backups;

class BackupFileTest extends BackupScenario {
    private static final String OWN = "tetra-ss-backup.properties";

    private Path file;
    private List<String> saved;

    @BeforeEach
    void backUpAndChange() {
        load("names", "ssi,name\n1001,Anna\n1002,Berta\n");
        saved = everything();
        file = backUp("good.zip");
        load("names", "ssi,name\n1001,Later\n");
    }

    @Test
    void itIsPrivateNeverReplacesAFileAndAppearsOnlyWithItsRecord() throws IOException {
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
        byte[] before = Files.readAllBytes(file);
        assertThatThrownBy(() -> backUp("good.zip")).hasMessageContainingAll("good.zip", "exists already");
        assertThat(file).hasBinaryContent(before);
        assertThatThrownBy(() -> backUp("nowhere/b.zip")).hasMessageContaining("no such folder");
        rig.store().fail(true);
        assertThatThrownBy(() -> backUp("unrecorded.zip")).isInstanceOf(RefusedException.class);
        assertThat(folder).isDirectoryNotContaining("glob:**{unrecorded.zip,.tmp}");
    }

    @Test
    void aForeignOrNewerFileIsRefusedByName() throws IOException {
        refused(file("ssi,name\n".getBytes(UTF_8)), "it is not a back-up");
        refused(edited(OWN, bytes -> null), "not a back-up of this product");
        refused(edited(OWN, replacing("network=901-1", "network=901-2")), "it is of network 901-2, and this is 901-1");
        refused(edited(OWN, replacing("format=1", "format=2")), "from a newer release");
        refused(edited("tables/tpi.names", bytes -> null), "damaged in \"tables/tpi.names\"");
        refused(edited("tables/tpi.names", bytes -> Arrays.copyOf(bytes, bytes.length - 1)), "damaged in");
        // After the key and the length comes the value's format.
        refused(
                edited(
                        "tables/tpi.names",
                        bytes -> ByteBuffer.wrap(bytes).put(12, (byte) 2).array()),
                "tpi cannot read a row of tpi.names");
    }

    @Test
    void aBackUpIsNotRestoredInPartForWantOfAService() {
        backups = new Backups(
                rig.lab().network(),
                rig.store(),
                rig.core().grants(),
                rig.core(),
                rig.lab().clock());
        refused(file, "no running service restores tpi.names");
    }

    @Test
    void noDamageToAByteOrCutGivesAnotherResult() throws IOException {
        byte[] good = Files.readAllBytes(file);
        String expected = backups.restore(DISPATCHER, file, true);
        Random random = new Random(7);
        int refusals = 0;
        for (int round = 0; round < 400; round++) {
            byte[] bad = round % 10 == 0 ? Arrays.copyOf(good, 1 + random.nextInt(good.length - 1)) : good.clone();
            bad[random.nextInt(bad.length)] ^= (byte) (1 << random.nextInt(Byte.SIZE));
            try {
                // Some bytes of an archive, such as its dates, do not matter.
                assertThat(backups.restore(DISPATCHER, file(bad), true)).isEqualTo(expected);
            } catch (RefusedException e) {
                assertThat(e).hasMessageMatching("nothing was restored from .*(damaged|not a back-up).*");
                refusals++;
            }
        }
        assertThat(refusals).isGreaterThan(200);
        restore(file);
        assertThat(everything()).isEqualTo(saved);
    }

    private void refused(Path bad, String cause) {
        assertThatThrownBy(() -> restore(bad))
                .hasMessageContainingAll(bad.getFileName().toString(), cause);
        assertThat(export("names")).contains("Later");
    }

    private static UnaryOperator<byte[]> replacing(String from, String to) {
        return bytes -> new String(bytes, UTF_8).replace(from, to).getBytes(UTF_8);
    }

    /** Returns a copy with sound checksums in which an entry is changed or, for null, left out. */
    private Path edited(String name, UnaryOperator<byte[]> change) throws IOException {
        Path copy = file(Files.readAllBytes(file));
        try (FileSystem zip = FileSystems.newFileSystem(copy)) {
            byte[] changed = change.apply(Files.readAllBytes(zip.getPath(name)));
            Files.delete(zip.getPath(name));
            if (changed != null) {
                Files.write(zip.getPath(name), changed);
            }
        }
        return copy;
    }
}
