package tetra.ss.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class AuditVerifyIT {
    @TempDir
    static Path data;

    private static List<String> trail;
    private static String head;

    @BeforeAll
    static void listenAndExport() throws Exception {
        Path export = data.resolve("trail.tsv");
        TetraSs.Run lab =
                TetraSs.run("al:invoke 1001\nal:end 1001\naudit:export \"" + export + "\"\n", "lab", "--data", data);
        assertThat(lab.err()).isEmpty();
        head = lab.out().replaceFirst("(?s).*head (\\S+)\\s*", "$1");
        trail = Files.readAllLines(export);
    }

    @Test
    void theStoreAndItsExportAreIntactEvenAfterPassingThroughWindows() throws Exception {
        String intact = "intact: " + trail.size() + " records; head " + head + "\n";
        assertThat(TetraSs.run("", "audit", "verify", data, "--head", head)).isEqualTo(new TetraSs.Run(0, intact, ""));
        Path copy = Files.writeString(data.resolve("windows.tsv"), "\uFEFF" + String.join("\r\n", trail) + "\r\n\r\n");
        assertThat(TetraSs.run("", "audit", "verify", copy, "--head", head)).isEqualTo(new TetraSs.Run(0, intact, ""));
    }

    @Test
    void anEditedRecordIsFound() throws Exception {
        int started = trail.size() - 3;
        assertThat(trail.get(started)).contains("STARTED", "901-1-1001");
        assertFound(
                lines -> lines.set(started, lines.get(started).replace("901-1-1001", "901-1-1002")),
                "record " + (started + 1) + " was edited");
    }

    @Test
    void aRemovedRecordIsFoundAlsoWhenTheRestIsRenumbered() throws Exception {
        assertFound(lines -> lines.remove(4), "record 5 was removed or reordered");
        assertFound(lines -> lines.set(4, lines.remove(5).replaceFirst("\t6\t", "\t5\t")), "record 5 was edited");
    }

    @Test
    void reorderedRecordsAreFound() throws Exception {
        assertFound(lines -> Collections.swap(lines, 2, 3), "record 3 was removed or reordered");
    }

    @Test
    void aCutTailIsFoundByTheHead() throws Exception {
        assertFound(lines -> lines.remove(lines.size() - 1), "the tail was cut");
    }

    @Test
    void anotherKeyVerifiesNothing() throws Exception {
        TetraSs.Run verify = TetraSs.run(
                "", "audit", "verify", data, "--key", Files.writeString(data.resolve("other.key"), "ab".repeat(32)));
        assertThat(verify.out()).contains("this is not the trail's key");
        assertThat(verify.status()).isEqualTo(1);
    }

    private static void assertFound(Consumer<List<String>> tampering, String finding) throws Exception {
        List<String> lines = new ArrayList<>(trail);
        tampering.accept(lines);
        TetraSs.Run verify =
                TetraSs.run("", "audit", "verify", Files.write(data.resolve("tampered.tsv"), lines), "--head", head);
        assertThat(verify.out()).startsWith("NOT INTACT: " + finding);
        assertThat(verify.status()).isEqualTo(1);
    }
}
