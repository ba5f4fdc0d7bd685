package tetra.ss.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.sip.Node.ONE;
import static tetra.ss.sip.Node.TWO;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.codec.identity.Mni;
import tetra.ss.lab.network.SparePorts;

class TlsTest {
    private static final Mni THREE = new Mni(901, 3);

    @TempDir
    static Path folder;

    private static Certificates certificates;

    @BeforeAll
    static void makeCertificates() throws Exception {
        certificates = new Certificates(folder, "one", "two", "three");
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
}
