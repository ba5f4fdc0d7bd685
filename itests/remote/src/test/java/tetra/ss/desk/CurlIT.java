package tetra.ss.desk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CurlIT {
    private static final Pattern EXAMPLE = Pattern.compile("(?m)^\\$ (.*)\n((?:(?![$`]).*\n)*)");

    @TempDir
    Path folder;

    @Test
    void theManualsExamplesGiveWhatItShowsWithTheShippedSettings() throws Exception {
        List<MatchResult> examples = EXAMPLE.matcher(Files.readString(Path.of("../../docs/remote-api.md")))
                .results()
                .toList();
        assertThat(examples).hasSizeGreaterThan(5);
        try (ApiLab lab = new ApiLab("--production")) {
            ProcessBuilder builder = new ProcessBuilder("sh").redirectErrorStream(true);
            builder.environment().putAll(Map.of("API", lab.url, "TOKEN", lab.token, "no_proxy", "*"));
            Process shell = builder.start();
            try {
                BlockingQueue<String> said = ApiLab.linesOf(shell);
                for (MatchResult example : examples) {
                    List<String> shown = example.group(2).lines().toList();
                    shell.outputWriter(UTF_8)
                            .append(example.group(1) + (shown.isEmpty() ? "\n" : "; echo\n"))
                            .flush();
                    for (String line : shown) {
                        assertThat(said.poll(1, TimeUnit.MINUTES))
                                .as(example.group(1))
                                .matches(Pattern.quote(line).replace("...", "\\E.*\\Q"));
                    }
                }
                lab.type("lab:call 1001 1002");
                assertThat(nextWith(said, "event:")).isEqualTo("event: dl.indication");

                // The stream outlives core and the store, and a token outlives the API's own bundle.
                lab.type("lab:hangup 1001");
                assertThat(lab.type("update tetra.ss.store") + lab.type("update tetra.ss.core"))
                        .doesNotContain("error");
                assertThat(curl(lab, "tpi/profiles/1001")).contains("Medic 1");
                lab.type("lab:call 1001 1003");
                assertThat(nextWith(said, "901-1-1003")).contains("INFORM");
                lab.type("update tetra.ss.remote");
                assertThat(curl(lab, "health")).contains("tetra-ss remote").doesNotContain("is left out");
            } finally {
                shell.descendants().forEach(ProcessHandle::destroy);
                shell.destroy();
            }
        }
    }

    @Test
    void withAKeyStoreOnlyTlsIsServed() throws Exception {
        Path keys = folder.resolve("api.p12");
        Path certificate = folder.resolve("api.pem");
        Path password = Files.writeString(folder.resolve("password"), "for-this-test\n");
        Path keytool = Path.of(System.getProperty("java.home"), "bin/keytool");
        assertThat(ApiLab.run(
                        keytool,
                        "-genkeypair",
                        "-keystore",
                        keys,
                        "-storepass:file",
                        password,
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=switch",
                        "-ext",
                        "san=ip:127.0.0.1"))
                .startsWith("0");
        assertThat(ApiLab.run(
                        keytool,
                        "-exportcert",
                        "-rfc",
                        "-keystore",
                        keys,
                        "-storepass:file",
                        password,
                        "-file",
                        certificate))
                .startsWith("0");

        try (ApiLab lab =
                new ApiLab("--set", "remote.keyStore=" + keys, "--set", "remote.keyStorePasswordFile=" + password)) {
            assertThat(lab.url).startsWith("https:");
            assertThat(curl(lab, "me", "--cacert", certificate)).isEqualTo("0\n{\"identity\":\"901-1-9001\"}");
            assertThat(curl(lab, "me")).as("an unknown certificate").startsWith("60\n");
            assertThat(ApiLab.run(
                            "curl",
                            "-sS",
                            "--noproxy",
                            "*",
                            "--oauth2-bearer",
                            lab.token,
                            lab.url.replace("https:", "http:") + "me"))
                    .doesNotStartWith("0");
        }
    }

    private static String curl(ApiLab lab, String path, Object... options) throws Exception {
        return ApiLab.run(Stream.concat(
                        Stream.of("curl", "-sS", "--noproxy", "*", "--oauth2-bearer", lab.token, lab.url + path),
                        Stream.of(options))
                .toArray());
    }

    private static String nextWith(BlockingQueue<String> lines, String text) throws InterruptedException {
        for (int read = 0; read < 100; read++) {
            String line = lines.poll(1, TimeUnit.MINUTES);
            if (line == null || line.contains(text)) {
                return line;
            }
        }
        throw new AssertionError("no line has " + text);
    }
}
