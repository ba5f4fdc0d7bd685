package tetra.ss.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands on real bundles, and the recovery of a lost machine as the manual gives it. */
class ProvisioningIT {
    private static final List<String> KINDS = List.of(
            "boc",
            "bic",
            "forwardings",
            "groups",
            "assignments",
            "short-numbers",
            "identifications",
            "call-waiting",
            "hold-limits",
            "authorizations",
            "priorities",
            "preemptions");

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

    @Test
    void everyServiceIsRestoredAsItWasAndItsOwnExportChangesNothing() throws Exception {
        TetraSs.Run run = lab(
                "all",
                """
                boc:define 1001 barred 1002..1004 except 1003 numbers 0900..0909,00 speech
                bic:define 1002 barred all closed 2001
                cf:activate 1002 no-reply 901-2-1101 after=15 speech
                cf:activate 1003 busy 1004
                dgna:define 2500 "Flut, Süd"
                dgna:assign 2500 1001..1002
                sna:define 1001 7 901-2-1101 override-boc
                ci:restrict 1001 permanent
                ci:override 9001 both
                cw:activate 1002
                hold:define 1002 0
                cad:define 1001 outgoing 9001,9002 speech parties=1002..1004,901-2-all numbers=00,+49 areas=1,2 direct
                cad:define 2001 incoming 9001 deactivated
                pc:define 1001 3 7 data
                ppc:define 2001 13 nonmembers=12
                ppc:withdraw 1001
                ss:backup "@/b.zip"
                """
                        + forEachKind("ss:export KIND \"@/KIND.before\"")
                        + forEachKind("ss:import KIND \"@/KIND.before\"")
                        + """
                boc:remove 1001
                bic:define 1003 barred 1001
                cf:deactivate 1002
                dgna:delete 2500
                dgna:define 2501
                dgna:assign 2501 1003
                sna:define 1001 7 1002
                ci:remove 1001
                cw:deactivate 1002
                cw:activate 1003
                hold:define 1002 5
                cad:remove 1001
                pc:define 1001 1 2
                ppc:remove 2001
                """
                        + forEachKind("ss:export KIND \"@/KIND.changed\"")
                        + "ss:restore \"@/b.zip\"\n"
                        + forEachKind("ss:export KIND \"@/KIND.restored\""));

        assertThat(run.err()).isEmpty();
        assertThat(run.out().lines().filter(line -> line.matches(".* rows?, [0-9]+ changed.*")))
                .hasSameSizeAs(KINDS)
                .allMatch(line -> line.contains(", 0 changed"));
        for (String kind : KINDS) {
            String before = Files.readString(folder.resolve(kind + ".before"));
            assertThat(before.lines()).as(kind).hasSizeGreaterThan(1);
            assertThat(Files.readString(folder.resolve(kind + ".changed")))
                    .as(kind)
                    .isNotEqualTo(before);
            assertThat(Files.readString(folder.resolve(kind + ".restored")))
                    .as(kind)
                    .isEqualTo(before);
        }
    }

    private static String forEachKind(String command) {
        return KINDS.stream().map(kind -> command.replace("KIND", kind) + "\n").collect(Collectors.joining());
    }

    private TetraSs.Run lab(String machine, String script) throws Exception {
        Path file = Files.writeString(folder.resolve(machine + ".gosh"), script.replace("@", folder.toString()));
        return TetraSs.run("", "lab", "--data", folder.resolve(machine), file);
    }
}
