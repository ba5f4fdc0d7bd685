package tetra.ss.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands on real bundles, and the recovery of a lost machine as the manual gives it. */
class ProvisioningIT {
    @TempDir
    Path folder;

    @Test
    void whatWasImportedOnOneMachineIsRestoredOnAnother() throws Exception {
        Files.writeString(
                folder.resolve("in.csv"),
                "\uFEFFFleet\r\nName\tSSI\r\nJürgen\t01001\r\n=1+1\t1002\r\n",
                StandardCharsets.UTF_16LE);
        Files.writeString(
                folder.resolve("areas.csv"),
                "ssi;number;shape;latitude;longitude;metres\n2001;1;circle;52,5;13,4;900\n");
        TetraSs.Run first = lab("lost", """
                ss:import names "@/in.csv" dry-run
                ss:import names "@/in.csv"
                ss:import areas "@/areas.csv"
                ss:export names "@/Flotte Süd Ω.csv"
                ss:import names "@/Flotte Süd Ω.csv" encoding utf-8
                dl:activate 1001
                ss:backup "@/b.zip"
                """);
        assertThat(first.err()).isEmpty();
        assertThat(first.out())
                .containsSubsequence("2 rows, 2 would change", "2 rows, 2 changed", "2 rows, 0 changed", "backed up");

        TetraSs.Run second = lab("new", """
                ss:restore "@/b.zip"
                ss:export names
                ss:export areas
                ss:restore "@/in.csv"
                """);
        assertThat(second.out())
                .contains("dl.watches: 1 set", "\nssi,name\n1001,Jürgen\n1002,'=1+1\n", "2001,1,circle,,52.5,13.4,900");
        assertThat(second.status()).isEqualTo(1);
        assertThat(second.err()).contains("line 4", "in.csv", "not a back-up");

        Path trail = folder.resolve("lost.tsv");
        try (ZipFile zip = new ZipFile(folder.resolve("b.zip").toFile())) {
            Files.copy(zip.getInputStream(zip.getEntry("audit/single")), trail);
        }
        assertThat(TetraSs.run("", "audit", "verify", trail, "--key", folder.resolve("lost/audit.key"))
                        .out())
                .startsWith("intact");
    }

    /** The workbook was written by openpyxl. It shows that the bundle holds every class that reading one needs. */
    @Test
    void aWorkbookIsImportedAndOneOfItsRadiosIsShownAndForgotten() throws Exception {
        try (InputStream workbook = getClass().getResourceAsStream("/fleet.xlsx")) {
            Files.copy(workbook, folder.resolve("fleet.xlsx"));
        }
        TetraSs.Run run = lab("fleet", """
                ss:import names "@/fleet.xlsx" column ssi 1
                as:define 1001 1 sites 1 99
                dl:activate 1001
                tpi:find "RGEN"
                ss:show 1001
                ss:watches
                ss:forget 1001
                ss:watches
                ss:export names
                """);
        assertThat(run.err()).isEmpty();
        assertThat(run.out())
                .containsSubsequence(
                        "3 rows, 3 changed",
                        "warning: the area names unknown sites: 99",
                        "1001: \"Jürgen\"",
                        "1001: user",
                        "as area 1: sites 1 99",
                        "TPI is not activated",
                        "\ndl watch on 1001: monitor 9001",
                        "forgot 1001",
                        "no watches",
                        "ssi,name\n1002,'=1+1x\n1003,7");
    }

    private TetraSs.Run lab(String machine, String script) throws Exception {
        Path file = Files.writeString(folder.resolve(machine + ".gosh"), script.replace("@", folder.toString()));
        return TetraSs.run("", "lab", "--data", folder.resolve(machine), file);
    }
}
