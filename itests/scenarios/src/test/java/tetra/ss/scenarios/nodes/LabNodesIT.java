package tetra.ss.scenarios.nodes;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.scenarios.nodes.Nodes.eventually;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Real processes, on Felix. */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LabNodesIT {
    @RegisterExtension
    final Nodes nodes = new Nodes();

    @TempDir
    Path folder;

    @Test
    void aMovedStoreServesTwoNodesAndOutlivesAKilledOne() throws IOException {
        Launched single = launch("lab", "--data", folder.resolve("a"));
        single.ask("tpi:define 1001 \"Anna\"");
        single.finish(0);
        assertThat(launch("store", "move", "a", "b", nodes.url()).finish(2)).contains("password=***");
        assertThat(launch(
                                "store",
                                "move",
                                folder.resolve("a"),
                                nodes.url().replace("&password=" + Cluster.PASSWORD, ""))
                        .finish(0))
                .startsWith("copied and verified");
        Launched a = node("a");
        Launched b = node("b");
        assertThat(b.ask("tpi:interrogate 1001")).contains("Anna");

        a.ask("as:define 2001 1 sites 3");
        a.ask("dl:activate 1003");
        String watched = a.ask("dl:interrogate 1003");
        String area = a.ask("as:interrogate 2001");
        String named = a.ask("tpi:define 1002 \"Bert\"");
        a.close();

        assertThat(named + watched + area).contains("Bert", "speech", "sites 3").doesNotContain("error");
        eventually(() -> assertThat(b.ask("tpi:interrogate 1002")).contains("Bert"));
        assertThat(b.ask("dl:interrogate 1003")).isEqualTo(watched);
        assertThat(b.ask("as:interrogate 2001")).isEqualTo(area);
        assertThat(b.ask("audit:search kind started")).containsPattern("(?m)^a: \\d+ .* started dl.listen");
        assertThat(b.ask("audit:rotate") + b.ask("audit:archive before 2099-01-01"))
                .contains("now seals", "archived");
        assertThat(b.ask("audit:search permission audit.manage")).containsPattern("(?m)^b: \\d+ .* is replaced by key");
        assertThat(verify(0)).contains("single: intact", "a: intact", "b: intact");

        Cluster.execute(
                nodes.url(), "UPDATE ss_journal SET body = replace(body, '-1003', '-1004') WHERE name = 'audit@a'");
        assertThat(verify(1)).contains("a: NOT INTACT", "b: intact");
    }

    @Test
    void nodesRideOutACrashOfTheDatabaseEvenOneThatStartsMeanwhile() throws Throwable {
        Launched a = node("a");
        a.ask("tpi:define 1001 \"Anna\"");
        List<Launched> late = new ArrayList<>();

        Cluster.shared().whileDown(() -> {
            late.add(launch("lab", "--set", "store.url=" + nodes.url(), "--set", "store.timeoutMillis=30000"));
            assertThat(a.ask("tpi:define 1001 \"Lost\"")).containsPattern("error: .*is not available");
            assertThat(a.ask("tpi:interrogate 1001")).contains("Anna");
            assertThat(a.ask("al:invoke 1004") + a.ask("dl:activate 1003"))
                    .contains("1004: not recorded", "1003: not recorded");
            assertThat(a.ask("(ss:health)")).contains("changes and new listening are refused");
            late.get(0).readUntil("this node keeps trying");
        });

        assertThat(late.get(0).ask("tpi:interrogate 1001")).contains("Anna");
        eventually(() -> assertThat(a.ask("tpi:define 1001 \"Back\"")).contains("Back"));
        eventually(() -> assertThat(late.get(0).ask("tpi:interrogate 1001")).contains("Back"));
        late.get(0).finish(0);
    }

    private String verify(int status) throws IOException {
        return launch(
                        "audit",
                        "verify",
                        nodes.url(),
                        "--key",
                        folder.resolve("a/audit.key"),
                        "--key",
                        folder.resolve("b/audit.key"))
                .finish(status);
    }

    private Launched node(String name) throws IOException {
        return launch(
                "lab",
                "--data",
                folder.resolve(name),
                "--set",
                "store.url=" + nodes.url(),
                "--set",
                "store.node=" + name,
                "--set",
                "store.timeoutMillis=30000");
    }

    private Launched launch(Object... arguments) throws IOException {
        return nodes.closedAfter(new Launched(arguments));
    }
}
