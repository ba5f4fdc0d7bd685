package tetra.ss.launcher;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tetra.ss.lab.network.SparePorts;

class MonitoringIT {
    @TempDir
    Path folder;

    @Test
    void theShellShowsTracesCallsPeersAndWhatToDoAboutEachAilment() throws Exception {
        // U-FACILITY with TPI DEFINE: 1001 is named ESC [ 2 J.
        String define =
                "10000 00 0001 00001011001 000011 00111 0001 01 000000000000001111101001 0000001 00100000 00011011 01011011 00110010 01001010 0 0";
        TetraSs.Run run =
                TetraSs.run("", "lab", Files.writeString(folder.resolve("watch.gosh"), """
                ss:trace 9001,1001..1002
                lab:send 9001 "%1$s"
                lab:call 1001 1002
                lab:call 1003 1004
                ss:trace show
                lab:send 9001 "%1$s"
                ss:trace follow fields 0
                ss:trace stop
                lab:fails { ss:trace show } "no trace is running"
                lab:fails { ss:trace shw } "is not an identity"
                lab:hangup 1003
                al:invoke 1004
                lab:check (ss:calls) "9001 to 1004"
                ss:user 1002
                lab:check (ss:calls) no "1004"
                lab:check (ss:listening) no "1004"
                ss:user 9001
                lab:check (ss:help trace) "ss:trace follow"
                lab:check (ss:status) "service tpi active, version 0.2.0, days of licence left"
                lab:check (ss:health) "all checks are OK"
                lab:licence as off
                lab:check (ss:health as) "Add a licence for as"
                stop tetra.ss.isiss
                lab:check (ss:health isiss) "it is stopped. Run start"
                start tetra.ss.isiss
                lab:call 1001 1101
                lab:check (ss:peers) "peer 901-2"
                """.formatted(define)));

        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.out())
                .doesNotContain("\u001b", "set up 1003")
                .contains("TPI DEFINE party_ssi=1001 mnemonic=\"\\u001B[2J\"", "call 1: set up 1001 to 1002")
                .containsPattern("17 +24 +party_ssi +1001");
    }

    @Test
    void prometheusGetsEachFamilyOnLoopbackAndNoIdentity() throws Exception {
        int port;
        Process lab;
        BufferedReader out;
        try (ServerSocket taken = new ServerSocket(SparePorts.next(), 1, InetAddress.getLoopbackAddress())) {
            port = taken.getLocalPort();
            lab = TetraSs.command("lab", "--set", "metrics.port=" + port)
                    .redirectErrorStream(true)
                    .start();
            out = lab.inputReader();
            assertThat(type(lab, out, "ss:health metrics-port")).contains("WARN", "Free that port");
        }
        try {
            Awaitility.await()
                    .atMost(Duration.ofMinutes(1))
                    .until(() -> type(lab, out, "ss:health metrics-port").contains("served on 127.0.0.1"));
            type(
                    lab,
                    out,
                    "tpi:define 1001 Anna\ndl:activate 1001\nlab:call 1001 1002\nlab:uplink 1003 \"10000 00 0001 00000001100 101110 00101 0 0\"");

            String page = scrape(port);
            assertThat(page)
                    .contains(
                            "tetra_ss_core_up 1",
                            "tetra_ss_requests_total{result=\"served\",service=\"tpi\"} 1",
                            "tetra_ss_requests_total{result=\"not_supported\",service=\"none\"} 1",
                            "tetra_ss_request_duration_seconds_bucket{service=\"tpi\",le=\"+Inf\"} 1",
                            "tetra_ss_call_event_duration_seconds_count 3",
                            "tetra_ss_held_requests 0",
                            "tetra_ss_database_up 1",
                            "tetra_ss_licence_expiry_timestamp_seconds{service=\"tpi\"}",
                            "tetra_ss_licence_days_left{service=\"tpi\"}",
                            "tetra_ss_licence_days_left{service=\"isi\"}",
                            "tetra_ss_requests_total{result=\"served\",service=\"dl\"} 1",
                            "tetra_ss_core_events_total{counter=\"rejects.not-supported\"} 1");
            assertThat(page).doesNotContainPattern("\"[^\"\n]*(100[1-5]|900[12])[^\"\n]*\"");

            type(lab, out, "lab:migrate 1004 901-2\ntpi:define 1101 Bert");
            assertThat(scrape(port)).contains("tetra_ss_link_state{network=\"901-2\",state=\"down\"} 0");
            type(lab, out, "stop tetra.ss.store");
            assertThat(scrape(port)).contains("tetra_ss_core_up 0", "tetra_ss_database_up 0");
            Awaitility.await()
                    .atMost(Duration.ofMinutes(1))
                    .until(() -> scrape(port).contains("tetra_ss_health_state{check=\"store\",state=\"critical\"} 1"));
            assertThat(type(lab, out, "ss:health core")).contains("CRITICAL", "it waits for store");
        } finally {
            lab.getOutputStream().close();
            out.transferTo(Writer.nullWriter());
            lab.waitFor();
        }
    }

    private static String type(Process lab, BufferedReader out, String commands) throws IOException {
        lab.outputWriter().append(commands).append("\necho END\n").flush();
        return out.lines().takeWhile(line -> !line.equals("END")).collect(joining("\n"));
    }

    private static String scrape(int port) throws IOException {
        try (InputStream in =
                URI.create("http://127.0.0.1:" + port + "/metrics").toURL().openStream()) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
