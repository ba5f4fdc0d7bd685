package tetra.ss.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.sip.Node.ONE;
import static tetra.ss.sip.Node.TWO;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.codec.identity.Mni;

/** The certificates are made for this run, by the JDK's keytool. */
class TlsTest {
    private static final Mni THREE = new Mni(901, 3);
    private static final String PASSWORD = "throwaway";

    @TempDir
    static Path folder;

    @BeforeAll
    static void makeCertificates() throws Exception {
        for (String name : List.of("one", "two", "three")) {
            Path store = folder.resolve(name + ".p12");
            Process keytool = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "keytool")
                                    .toString(),
                            "-genkeypair",
                            "-keyalg",
                            "EC",
                            "-alias",
                            name,
                            "-dname",
                            "CN=" + name,
                            "-validity",
                            "2",
                            "-keystore",
                            store.toString(),
                            "-storepass",
                            PASSWORD)
                    .start();
            assertThat(keytool.waitFor()).isZero();
            KeyStore keys = KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray());
            pem(name + ".pem", "CERTIFICATE", keys.getCertificate(name).getEncoded());
            pem(
                    name + ".key",
                    "PRIVATE KEY",
                    keys.getKey(name, PASSWORD.toCharArray()).getEncoded());
        }
    }

    @Test
    void peersThatKnowEachOthersCertificatesTalk() {
        try (Node one = node(ONE, "one");
                Node two = node(TWO, "two")) {
            one.start(peer(TWO, two.port, "two"));
            two.start(peer(ONE, one.port, "one"));
            one.send(TWO, "01").join();
            two.send(ONE, "02").join();

            assertThat(two.received).containsExactly("901-1 01");
            assertThat(one.received).containsExactly("901-2 02");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anotherCertificateCannotSpeakForAPeerOrBeSpokenTo(boolean isOfAnotherPeer) {
        try (Node one = node(ONE, "one").with("timeoutMillis", 1500);
                Node wrong = node(TWO, "three").with("timeoutMillis", 1500)) {
            one.start(peer(TWO, wrong.port, "two"), isOfAnotherPeer ? peer(THREE, wrong.port, "three") : "");
            wrong.start(peer(ONE, one.port, "one"));

            assertThat(List.of(wrong.send(ONE, "01"), one.send(TWO, "02")))
                    .allSatisfy(sent -> assertThatThrownBy(sent::join).hasMessageContaining("no connection"));
            assertThat(one.received).isEmpty();
            assertThat(wrong.received).isEmpty();
        }
    }

    @Test
    void plainSipIsNotAnswered() throws Exception {
        try (Node one = node(ONE, "one").start(peer(TWO, Node.freePort(), "two"));
                RawPeer plain = new RawPeer(one.port)) {
            plain.write(plain.request("INVITE", "", ""));
            assertThat(plain.read()).isEmpty();
        }
    }

    private static Node node(Mni network, String name) {
        Node node = new Node(network);
        return node.with("listen", "tls://127.0.0.1:" + node.port)
                .with("certificate", folder.resolve(name + ".pem").toString())
                .with("key", folder.resolve(name + ".key").toString());
    }

    private static String peer(Mni network, int port, String name) {
        return network + " tls://127.0.0.1:" + port + " 3 " + folder.resolve(name + ".pem");
    }

    private static void pem(String file, String kind, byte[] encoded) throws IOException {
        Files.writeString(
                folder.resolve(file),
                "-----BEGIN %s-----\n%s\n-----END %1$s-----\n"
                        .formatted(kind, Base64.getMimeEncoder().encodeToString(encoded)));
    }
}
