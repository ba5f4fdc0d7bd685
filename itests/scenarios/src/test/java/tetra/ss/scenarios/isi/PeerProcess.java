package tetra.ss.scenarios.isi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import tetra.ss.tpi.Tpi;

/** Network 901-2 with TPI and its SIP link, in a JVM of its own. It ends when its standard input does. */
final class PeerProcess {
    static final String READY = "listening";

    private PeerProcess() {}

    /** Takes its own port and that of 901-1. */
    public static void main(String[] ports) throws IOException {
        TwoNetworks net = new TwoNetworks();
        net.two.install(new Tpi(net.two.core));
        net.two.port = Integer.parseInt(ports[0]);
        net.two.startLink(TwoNetworks.ONE, Integer.parseInt(ports[1]), 30_000);
        System.out.println(READY);
        System.in.readAllBytes();
        Runtime.getRuntime().halt(0);
    }

    static Process start(Path folder, int port, int peerPort) throws IOException {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-XX:-UsePerfData",
                        "-Djava.io.tmpdir=" + folder,
                        "-cp",
                        System.getProperty("java.class.path"),
                        PeerProcess.class.getName(),
                        String.valueOf(port),
                        String.valueOf(peerPort))
                .redirectError(folder.resolve("peer.log").toFile())
                .start();
        assertThat(process.inputReader(UTF_8).lines().anyMatch(READY::equals))
                .as(Files.readString(folder.resolve("peer.log")))
                .isTrue();
        return process;
    }
}
