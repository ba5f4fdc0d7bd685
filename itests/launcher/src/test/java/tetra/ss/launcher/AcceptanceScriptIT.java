package tetra.ss.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.xml.sax.InputSource;

class AcceptanceScriptIT {
    @TempDir
    Path folder;

    @Test
    void theShippedExamplePasses() throws Exception {
        TetraSs.Run run =
                TetraSs.run("", "lab", "--junit", results(), TetraSs.HOME.resolve("examples/acceptance.gosh"));

        assertThat(run.status()).as(run.err()).isZero();
        assertThat(read("concat(/testsuite/@name, ' ', /testsuite/@tests, ' ', count(//testcase))"))
                .isEqualTo("acceptance 6 6");
        assertThat(read("count(//failure | //error | //skipped)")).isEqualTo("0");
    }

    @Test
    void aFailureShowsLineExpectedAndHeardInValidXmlWhateverTheText() throws Exception {
        String odd = "<a>&]]> \u001b[2J\1" + Character.toString(0xFFFE) + " Ö";
        Path script = Files.writeString(folder.resolve("a&b.gosh"), """
                lab:test 'passes %s'
                lab:call 1001 1002
                lab:expect only 1001 1002
                lab:test "fails"
                al:invoke 1004
                lab:expect 1004 nothing
                lab:test "never runs"
                """.formatted(odd));

        TetraSs.Run run = TetraSs.run("", "lab", "--junit", results(), script);

        assertThat(run.status()).isOne();
        assertThat(List.of(run.err(), read("//testcase[@name='fails']/failure")))
                .allSatisfy(
                        text -> assertThat(text).contains("line 6", "expected: nothing", "heard:    1004 <- D-SETUP"));
        assertThat(run.out()).doesNotContain("\u001b");
        assertThat(read("//testcase[1]/@name")).isEqualTo("passes <a>&]]> \\u001B[2J\\u0001\\uFFFE Ö");
        assertThat(read("concat(//@tests, //@failures, //@skipped, ' ', //testcase[skipped]/@name)"))
                .isEqualTo("311 never runs");
    }

    @Test
    void everyKindOfExpectationCanFail() throws Exception {
        TetraSs.Run run = TetraSs.run("""
                lab:call 1001 1002
                lab:expect 1002..1003 D-SETUP
                lab:expect 1002 no D-SETUP
                lab:expect only 1001
                lab:expect only 1001..1003
                lab:expect 3001 nothing
                lab:check (ss:calls) no "1001 to 1002"
                lab:fails { ss:calls } "no"
                lab:fails { ss:calls x } "something else"
                lab:check { ss:calls } no "1001 to 1002"
                lab:check ss:calls no "1001 to 1002"
                lab:check (ss:calls) ""
                lab:fails { ss:calls x } ""
                lab:expect 1002 ""
                """, "lab");

        assertThat(run.err().lines().filter(line -> line.startsWith("error: "))).hasSize(13);
    }

    @Test
    void aScriptThatOutlivesTheLabFails() throws Exception {
        Path script = Files.writeString(folder.resolve("cut.gosh"), "stop 0\nlab:expect 1002 D-SETUP\n");

        assertThat(TetraSs.run("", "lab", "--junit", results(), script).status())
                .isOne();
        assertThat(read("count(//failure)")).isEqualTo("1");
    }

    @Test
    void aRunThatCannotBeginLeavesNoEarlierSuccessAndHarmsNoOtherFile() throws Exception {
        Files.createDirectories(results().getParent());
        Files.writeString(results(), "<testsuite errors='0'/>");
        Path script = Files.writeString(folder.resolve("mine.gosh"), "ss:status");

        assertThat(TetraSs.run("", "lab", "--junit", results(), folder.resolve("missing.gosh"))
                        .status())
                .isOne();
        assertThat(read("//error")).contains("missing.gosh");
        assertThat(TetraSs.run("", "lab", "--junit", results(), Files.createFile(folder.resolve("empty.gosh")))
                        .status())
                .isOne();
        assertThat(read("//error")).contains("tests nothing");
        assertThat(TetraSs.run("", "lab", "--junit", script, script).err()).contains("would overwrite");
        assertThat(script).hasContent("ss:status");
        assertThat(TetraSs.run("", "lab", "--junit", script).status()).isEqualTo(2);
    }

    private Path results() {
        return folder.resolve("reports/results.xml");
    }

    private String read(String path) throws Exception {
        return XPathFactory.newInstance()
                .newXPath()
                .evaluate(path, new InputSource(results().toUri().toString()));
    }
}
