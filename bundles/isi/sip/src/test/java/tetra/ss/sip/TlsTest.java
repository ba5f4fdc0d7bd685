package tetra.ss.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static tetra.ss.sip.Node.ONE;
import static tetra.ss.sip.Node.TWO;
import static tetra.ss.sip.PeerText.APDU_TYPE;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.ExtendedSSLSession;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.operations.Problem;
import tetra.ss.codec.identity.Mni;
import tetra.ss.lab.network.SparePorts;

class TlsTest {
    private static final Mni THREE = new Mni(901, 3);
    private static final Duration MINUTE = Duration.ofMinutes(1);
    private static final Duration PAST_BRIEF = Duration.ofDays(41);

    @TempDir
    static Path folder;

    private static Certificates certificates;

    @BeforeAll
    static void makeCertificates() throws Exception {
        certificates = new Certificates(folder, "one", "two", "three", "authority");
        certificates.add("brief", "EC", "brief", 40);
        certificates.add("expired", "EC", "expired", -1);
        certificates.add("rsa", "RSA", "authority", 365);
    }

    @Test
    void peersThatKnowEachOthersCertificatesTalk() {
        try (Node one = certificates.node(ONE, "one");
                Node two = certificates.node(TWO, "two")) {
            one.start(certificates.peer(TWO, two.port, "two"));
            two.start(certificates.peer(ONE, one.port, "one"));
            one.send(TWO, "01").join();
            two.send(ONE, "02").join();

            assertThat(two.received).containsExactly("901-1 01");
            assertThat(one.received).containsExactly("901-2 02");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anotherCertificateCannotSpeakForAPeerOrBeSpokenTo(boolean isOfAnotherPeer) {
        try (Node one = certificates.node(ONE, "one").with("timeoutMillis", 1500);
                Node wrong = certificates.node(TWO, "three").with("timeoutMillis", 1500)) {
            one.start(
                    certificates.peer(TWO, wrong.port, "two"),
                    isOfAnotherPeer ? certificates.peer(THREE, wrong.port, "three") : "");
            wrong.start(certificates.peer(ONE, one.port, "one"));

            assertThat(List.of(wrong.send(ONE, "01"), one.send(TWO, "02")))
                    .allSatisfy(sent -> assertThatThrownBy(sent::join).hasMessageContaining("no connection"));
            assertThat(one.received).isEmpty();
            assertThat(wrong.received).isEmpty();
            await().atMost(MINUTE)
                    .untilAsserted(
                            () -> assertThat(one.link.peers().get(0).detail())
                                    .endsWith(
                                            "the TLS handshake failed: the peer's certificate \"CN=three\" is not the one that sip.peers gives"));
        }
    }

    @Test
    void plainSipIsNotAnswered() throws Exception {
        try (Node one = certificates.node(ONE, "one").start(certificates.peer(TWO, SparePorts.next(), "two"));
                RawPeer plain = new RawPeer(one.port)) {
            plain.write(plain.request("INVITE", "", ""));
            assertThat(plain.read()).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({"one,brief", "brief,two"})
    void anOpenSessionCarriesNothingOnceEitherCertificateHasExpired(String own, String peers) throws Exception {
        try (Node one = certificates.node(ONE, own).start(certificates.peer(TWO, SparePorts.next(), peers));
                RawPeer speaking =
                        connect(certificates.context(peers, own), one).open();
                RawPeer silent = connect(certificates.context(peers, own), one).open()) {
            assertThat(speaking.ask("INFO", APDU_TYPE, "1")).isEqualTo(200);

            one.ahead = PAST_BRIEF;

            assertNotAnswered(speaking, speaking.request("INFO", APDU_TYPE, "2"));
            assertThat(silent.read()).isEmpty();
            assertThat(one.received).containsExactly("901-2 31");
            assertThat(one.link.problems()).singleElement().satisfies(problem -> {
                assertThat(problem.severity()).isEqualTo(Problem.Severity.CRITICAL);
                assertThat(problem.cause()).contains("\"CN=brief\" expired at ");
            });
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.2", "TLSv1.3"})
    void norDoesAResumedOne(String protocol) throws Exception {
        SSLContext context = certificates.context("brief", "one");
        try (Node one = certificates.node(ONE, "one").start(certificates.peer(TWO, SparePorts.next(), "brief"))) {
            long created;
            try (RawPeer first = connect(context, one, protocol).open()) {
                assertThat(first.ask("BYE", "", "")).isEqualTo(200);
                created = ((SSLSocket) first.socket).getSession().getCreationTime();
            }

            one.ahead = PAST_BRIEF;

            try (RawPeer resumed = connect(context, one, protocol)) {
                assertThat(((SSLSocket) resumed.socket).getSession().getCreationTime())
                        .as("it is resumed")
                        .isEqualTo(created);
                assertNotAnswered(resumed, resumed.request("INVITE", APDU_TYPE, "1"));
            }
            assertThat(one.received).isEmpty();
        }
    }

    @Test
    void healthWarns30DaysBeforeEachCertificateExpires() {
        try (Node one =
                certificates.node(ONE, "brief").start(certificates.peer(TWO, SparePorts.next(), "brief", "two"))) {
            assertThat(one.link.certificates())
                    .filteredOn(
                            expiry -> expiry.notAfter().isBefore(Instant.now().plus(Duration.ofDays(41))))
                    .map(expiry -> expiry.use() + " " + expiry.subject())
                    .containsExactly("sip CN=brief", "sip peer 901-2 CN=brief");
            one.ahead = Duration.ofDays(10).minusHours(1);
            assertThat(one.link.problems()).isEmpty();

            one.ahead = Duration.ofDays(10);
            assertThat(one.link.problems())
                    .map(problem -> problem.severity() + " " + problem.cause().replaceFirst(" at .*", ""))
                    .containsExactly(
                            "WARNING this network's certificate \"CN=brief\" expires",
                            "WARNING network 901-2's certificate \"CN=brief\" expires");

            one.ahead = PAST_BRIEF;
            assertThat(one.link.problems())
                    .map(Problem::severity)
                    .containsExactly(Problem.Severity.CRITICAL, Problem.Severity.WARNING);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPeerChangesItsCertificateWhileWeKnowBoth(boolean inOneFile) throws Exception {
        join("both of them", "two.pem", "rsa.pem", "authority.pem");
        try (Node one = certificates.node(ONE, "one");
                Node two = certificates.node(TWO, "two")) {
            one.start(
                    inOneFile
                            ? certificates.peer(TWO, two.port, "both of them")
                            : certificates.peer(TWO, two.port, "two", "rsa"));
            two.start(certificates.peer(ONE, one.port, "one"));
            one.send(TWO, "01").join();

            two.link.configure(
                    two.with("certificate", certificates.file("rsa.pem").toString())
                            .with("key", certificates.file("rsa.key").toString())
                            .config());

            two.send(ONE, "02").join();
            one.send(TWO, "03").join();
            assertThat(two.received).containsExactly("901-1 01", "901-1 03");
        }
    }

    @Test
    void theAuthorityInAPeersFileIsNotThePeerAndAThirdCertificateIsRefused() throws Exception {
        join("chain", "rsa.pem", "authority.pem");

        assertThat(PeerSettings.parse(certificates.peer(TWO, 1, "chain")).certificates())
                .map(CertificateDates::nameOf)
                .containsExactly("\"CN=rsa\"");
        assertThatThrownBy(() -> PeerSettings.parse(certificates.peer(TWO, 1, "one", "two", "three")))
                .hasMessageContaining("has 3 certificates");
    }

    @ParameterizedTest
    @CsvSource({
        "one.pem,two.key,two.key is not the key of the certificate",
        "one.pem,rsa.key,rsa.key is not a readable EC key",
        "one.pem,one.pem,no whole block PRIVATE KEY",
        "one.pem,none.key,there is no such file",
        "one.key,one.key,one.key is not a readable certificate",
        "expired.pem,expired.key,\"CN=expired\" expired at"
    })
    void ourOwnKeyAndCertificateAreCheckedAtTheStart(String certificate, String key, String cause) {
        Node one = certificates
                .node(ONE, "one")
                .with("certificate", certificates.file(certificate).toString())
                .with("key", certificates.file(key).toString());

        assertThatThrownBy(() -> one.start(certificates.peer(TWO, 1, "two")))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aKeyFileThatIsDamagedLaterRefusesTheEditAndClosesNothing() throws Exception {
        Path key = Files.copy(certificates.file("one.key"), certificates.file("damaged.key"));
        try (Node one = certificates
                        .node(ONE, "one")
                        .with("key", key.toString())
                        .start(certificates.peer(TWO, SparePorts.next(), "two"));
                RawPeer peer = connect(certificates.context("two", "one"), one).open()) {
            Files.writeString(key, Files.readString(key).replaceFirst("\nM.{8}", "\n"));

            assertThatThrownBy(() -> one.link.configure(one.config()))
                    .hasMessageContaining("damaged.key is not a readable EC key");

            assertThat(peer.ask("INFO", APDU_TYPE, "a")).isEqualTo(200);
        }
    }

    @ParameterizedTest
    @CsvSource({"localhost,localhost", "127.0.0.1,"})
    void aHostNameIsSentAsSniAndAnAddressIsNot(String host, String name) throws Exception {
        try (ServerSocket callee = certificates
                        .context("two", "one")
                        .getServerSocketFactory()
                        .createServerSocket(0, 1, InetAddress.getByName(host));
                Node one = certificates
                        .node(ONE, "one")
                        .start(certificates
                                .peer(TWO, callee.getLocalPort(), "two")
                                .replace("127.0.0.1", host))) {
            one.send(TWO, "01");
            try (RawPeer peer = new RawPeer(callee.accept())) {
                assertThat(peer.read())
                        .startsWith("INVITE sip:901-2@" + host + ":")
                        .contains("Via: SIP/2.0/TLS ");
                assertThat(((ExtendedSSLSession) ((SSLSocket) peer.socket).getSession()).getRequestedServerNames())
                        .isEqualTo(Stream.ofNullable(name).map(SNIHostName::new).toList());
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "INVITE sip:,INVITE sips:,true",
        "Contact: <sip:,Contact: <sips:,true",
        "Contact:,Record-Route: <sips:proxy.example;lr>\\r\\nContact:,true",
        "Contact: <sip:,Record-Route: <sip:proxy.example;lr>\\r\\nContact: <sips:,false"
    })
    void aDialogOpenedWithSipsGetsASipsContact(String usual, String odd, boolean isSips) throws Exception {
        try (Node one = certificates.node(ONE, "one").start(certificates.peer(TWO, SparePorts.next(), "two"));
                RawPeer peer = connect(certificates.context("two", "one"), one)) {
            peer.write(peer.request("INVITE", "", "").replace(usual, odd.translateEscapes()));

            assertThat(PeerText.header(peer.read(), "Contact"))
                    .isEqualTo(
                            isSips ? "<sips:901-1@127.0.0.1:%d>" : "<sip:901-1@127.0.0.1:%d;transport=tls>", one.port);
        }
    }

    private static RawPeer connect(SSLContext context, Node node, String... protocols) throws IOException {
        SSLSocket socket = (SSLSocket) context.getSocketFactory().createSocket("127.0.0.1", node.port);
        if (protocols.length > 0) {
            socket.setEnabledProtocols(protocols);
        }
        return new RawPeer(socket);
    }

    private static void assertNotAnswered(RawPeer peer, String request) throws IOException {
        try {
            peer.write(request);
        } catch (IOException expected) {
            // The link has closed the connection already.
        }
        assertThat(peer.read()).isEmpty();
    }

    private static void join(String name, String... files) throws IOException {
        StringBuilder all = new StringBuilder();
        for (String file : files) {
            all.append(Files.readString(certificates.file(file)));
        }
        Files.writeString(certificates.file(name + ".pem"), all);
    }
}
