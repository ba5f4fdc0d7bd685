package tetra.ss.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.sip.Node.ONE;
import static tetra.ss.sip.Node.TWO;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tetra.ss.api.isi.Apdu;
import tetra.ss.api.isi.IsiMessage;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.isiss.Entity;

/** SIPp and tshark, which the profile {@code peers} needs on the path. tshark reads files, and captures nothing. */
class PeerToolsIT {
    @TempDir
    Path folder;

    private final Node one = new Node(ONE);
    private final Node two = new Node(TWO);

    @AfterEach
    void stop() {
        one.close();
        two.close();
    }

    @Test
    void sippOpensConnectionsAndSendsApdus() throws Exception {
        one.peering(TWO, two.port);

        finish(sipp("caller.xml", "-m", "50", "-l", "4", "-r", "50", "127.0.0.1:" + one.port));

        assertThat(one.received).hasSize(50).allMatch(line -> line.startsWith("901-2 61706475"));
    }

    @Test
    void sippAcceptsAConnectionFromTheLink() throws Exception {
        Process sipp = sipp("callee.xml", "-m", "1");
        try {
            one.peering(TWO, two.port).send(TWO, "61706475").join();
            one.close();
            finish(sipp);
        } finally {
            sipp.destroy();
        }
    }

    @Test
    void tsharkFindsNothingMalformed() throws Exception {
        Entity entity = new Entity();
        List<Apdu> apdus = new ArrayList<>(List.of(
                new Apdu.Invoke(
                        70_000,
                        IsiMessage.of(
                                IsiMessage.Route.RADIO_TO_NETWORK,
                                ONE.tsi(9001),
                                List.of(new SsPdu(Bits.parse("000011 01101 0")))),
                        OptionalInt.of(3)),
                new Apdu.Unsupported(
                        7, List.of(SsPdu.notSupported(SsType.AL), SsPdu.actionNotSupported(SsType.TPI, 13)))));
        Stream.of(Apdu.Cause.values()).forEach(cause -> apdus.add(new Apdu.Failure(OptionalInt.of(7), cause)));
        List<String> packets = Collections.synchronizedList(new ArrayList<>());
        try (ServerSocket tap = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            two.peering(ONE, one.port);
            one.peering(TWO, tap.getLocalPort());
            List<CompletableFuture<Void>> sent = apdus.stream()
                    .map(apdu -> one.send(TWO, HexFormat.of().formatHex(entity.write(apdu))))
                    .toList();
            try (RawPeer near = new RawPeer(tap.accept());
                    RawPeer far = new RawPeer(new Socket(InetAddress.getLoopbackAddress(), two.port))) {
                CompletableFuture<Void> forth = relay(near, far, "O", packets);
                relay(far, near, "I", packets);
                sent.forEach(CompletableFuture::join);
                one.close();
                forth.join();
            }
        }

        List<String> sip = decode(
                packets,
                List.of("-D", "-T", "5060,5060", "-4", "127.0.0.1,127.0.0.2"),
                "-e",
                "sip.Method",
                "-e",
                "sip.Status-Code",
                "-e",
                "sip.Content-Length",
                "-e",
                "tcp.payload");
        assertThat(sip)
                .map(line -> line.split("\t")[0])
                .startsWith("INVITE", "200", "ACK")
                .contains("BYE");
        assertRose(sip);
    }

    /** Wireshark knows ROSE only within Q.932, so each body is put in the Facility element of a Q.931 message. */
    private void assertRose(List<String> sip) throws Exception {
        List<String> bodies = sip.stream()
                .filter(line -> line.startsWith("INFO"))
                .map(line -> line.split("\t+"))
                .map(field -> field[2].substring(field[2].length() - 2 * Integer.parseInt(field[1])))
                .toList();
        List<String> rose = decode(
                bodies.stream()
                        .map(body -> dump(
                                "", HexFormat.of().parseHex("0800621c%02x9f%s".formatted(body.length() / 2 + 1, body))))
                        .toList(),
                List.of("-l", "147"),
                "-o",
                "uat:user_dlts:\"User 0 (DLT=147)\",\"q931\",\"0\",\"\",\"0\",\"\"",
                "-e",
                "q932.ros.present",
                "-e",
                "q932.ros.global",
                "-e",
                "q932.ros.local",
                "-e",
                "q932.ros.invoke",
                "-e",
                "q932.ros.general",
                "-e",
                "q932.ros.returnResult");
        assertThat(rose)
                .containsExactly(
                        "70000\t0.4.0.392.0",
                        "7\t\t4",
                        "7\t\t\t1",
                        "7\t\t1",
                        "7\t\t5",
                        "7\t\t0",
                        "7\t\t\t2",
                        "7\t\t\t3",
                        "7\t\t\t\t2",
                        "7\t\t\t\t0",
                        "7\t\t\t\t1",
                        "7\t\t\t\t\t0",
                        "7\t\t\t\t\t1");
    }

    private List<String> decode(List<String> packets, List<String> framing, String... fields) throws Exception {
        Files.write(folder.resolve("packets.txt"), List.copyOf(packets));
        finish(start(List.of("text2pcap"), framing, List.of("packets.txt", "packets.pcap")));
        List<String> tshark = List.of("tshark", "-n", "-r", "packets.pcap", "-T", "fields");
        assertThat(finish(
                        start(tshark, List.of(fields), List.of("-Y", "_ws.malformed || _ws.expert.severity == error"))))
                .isEmpty();
        return finish(start(tshark, List.of(fields), List.of()));
    }

    private static CompletableFuture<Void> relay(RawPeer from, RawPeer to, String direction, List<String> packets) {
        return CompletableFuture.runAsync(
                () -> {
                    try {
                        for (String message = from.read(); !message.isEmpty(); message = from.read()) {
                            packets.add(dump(
                                    direction + " ", message.getBytes(java.nio.charset.StandardCharsets.ISO_8859_1)));
                            to.write(message);
                        }
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                },
                task -> new Thread(task).start());
    }

    private static String dump(String prefix, byte[] packet) {
        return prefix + "000000 " + HexFormat.ofDelimiter(" ").formatHex(packet);
    }

    private Process sipp(String scenario, String... more) throws Exception {
        Files.copy(Path.of(PeerToolsIT.class.getResource(scenario).toURI()), folder.resolve(scenario));
        return start(
                List.of("sipp", "-sf", scenario, "-t", "t1", "-nostdin", "-timeout", "60", "-timeout_error"),
                List.of("-i", "127.0.0.1", "-bind_local", "-ci", "127.0.0.1", "-mi", "127.0.0.1", "-p", "" + two.port),
                List.of(more));
    }

    private Process start(List<String> command, List<String> options, List<String> more) throws IOException {
        return new ProcessBuilder(
                        Stream.of(command, options, more).flatMap(List::stream).toList())
                .directory(folder.toFile())
                .redirectOutput(folder.resolve("out").toFile())
                .redirectError(folder.resolve("err").toFile())
                .start();
    }

    private List<String> finish(Process process) throws Exception {
        assertThat(process.waitFor())
                .as(Files.readString(folder.resolve("err")))
                .isZero();
        return Files.readAllLines(folder.resolve("out")).stream()
                .map(String::strip)
                .toList();
    }
}
