package tetra.ss.osgi;

import static org.junit.Assert.assertEquals;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.Test;

/** The SIP bundle's settings and problems, as Configuration Admin and health see them. */
public class SipSettingsIT extends RunningSwitch {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private final Map<String, Object> settings = new HashMap<>();

    @Test
    public void aBadEditIsNamedAndTheLinkRunsOn() throws Exception {
        Path damaged = Files.writeString(data.newFile("damaged.pem").toPath(), "-----BEGIN CERTIFICATE-----\nMIIB");
        int port;
        try (ServerSocket peer = new ServerSocket(0, 1, LOOPBACK)) {
            String peerAddress = "127.0.0.1:" + peer.getLocalPort();
            try (ServerSocket taken = new ServerSocket(0, 1, LOOPBACK)) {
                port = taken.getLocalPort();
                edit(Map.of(
                        "listen",
                        "tcp://127.0.0.1:" + port,
                        "peers",
                        "901-2 tcp://" + peerAddress + " 2",
                        "keepAliveMillis",
                        "600000"));
                expect("sip CRITICAL", "the SIP link does not run", "cannot listen on tcp://127.0.0.1:" + port);
            }

            edit(Map.of("timeoutMillis", "3s"));
            expect("sip WARN", "timeoutMillis is \"3s\"", "the link to 901-2 is idle");

            edit(Map.of("timeoutMillis", "60000", "peers", "901-2 tls://" + peerAddress + " 2 " + damaged));
            expect("sip WARN", "damaged.pem is not a readable certificate", "the link to 901-2 is idle");
            assertAnswersPing(port);

            edit(Map.of("peers", "901-2 tcp://" + peerAddress + " 2"));
            expect("sip OK");
            assertAnswersPing(port);
        }
    }

    private void edit(Map<String, Object> changes) throws IOException {
        settings.putAll(changes);
        configure("sip", settings);
    }

    private void expect(String... texts) throws Exception {
        try {
            eventually(String.join(", ", texts), () -> Stream.of(texts).allMatch(run("(ss:health sip)")::contains));
        } catch (AssertionError e) {
            throw new AssertionError(run("(ss:health sip)"), e);
        }
    }

    private static void assertAnswersPing(int port) throws IOException {
        try (Socket socket = new Socket(LOOPBACK, port)) {
            socket.setSoTimeout(60_000);
            socket.getOutputStream().write(new byte[] {'\r', '\n', '\r', '\n'});
            assertEquals('\r', socket.getInputStream().read());
        }
    }
}
