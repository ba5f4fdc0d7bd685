package tetra.ss.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static tetra.ss.sip.Node.ONE;
import static tetra.ss.sip.Node.TWO;
import static tetra.ss.sip.PeerText.APDU_TYPE;

import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tetra.ss.api.operations.PeerInfo;

class SipLinkTest {
    private final Node one = new Node(ONE);
    private final Node two = new Node(TWO);

    @AfterEach
    void noThreadOrPortIsLeft() {
        one.close();
        two.close();
        assertThatThrownBy(() -> new RawPeer(one.port)).isInstanceOf(ConnectException.class);
        await().until(() -> Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().startsWith("tetra-ss sip")));
    }

    @Test
    void apdusCrossInOrderInBothDirections() throws Exception {
        one.peering(TWO, two.port);
        two.peering(ONE, one.port);
        List<String> sent =
                IntStream.range(0, 500).mapToObj("0d0a0d0aff%04x"::formatted).toList();

        sent.stream().map(apdu -> one.send(TWO, apdu)).toList().forEach(CompletableFuture::join);
        two.send(ONE, "00").join();

        assertThat(two.received)
                .containsExactlyElementsOf(
                        sent.stream().map(apdu -> "901-1 " + apdu).toList());
        assertThat(one.next()).isEqualTo("901-2 00");
    }

    @Test
    void withNoPeerNothingListens() {
        one.start();

        assertThatThrownBy(() -> new RawPeer(one.port)).isInstanceOf(ConnectException.class);
        assertThat(one.link.securityClassOf(TWO)).isEmpty();
        assertThatThrownBy(one.send(TWO, "00")::join).hasMessageContaining("not a peer");
    }

    @Test
    void whatWaitsIsSentOnceThePeerIsThereAndAgainAfterItRestarts() throws Exception {
        CompletableFuture<Void> waiting = one.peering(TWO, two.port).send(TWO, "01");
        two.peering(ONE, one.port);
        waiting.join();
        two.close();
        two.peering(ONE, one.port);
        // The first may still go to the dialog that is being closed.
        one.send(TWO, "02").exceptionallyCompose(lost -> one.send(TWO, "02")).join();

        assertThat(two.received).containsExactly("901-1 01", "901-1 02");
    }

    @Test
    void theQueueIsBoundedInSizeAndTime() {
        one.with("maxQueued", 1).with("timeoutMillis", 1000).peering(TWO, two.port);
        CompletableFuture<Void> first = one.send(TWO, "01");

        assertThatThrownBy(one.send(TWO, "02")::join).hasMessageContaining("queue is full");
        assertThatThrownBy(first::join).hasMessageContaining("no connection in time");
    }

    @Test
    void aMessageMayArriveAByteAtATimeAndWithCompactHeaders() throws Exception {
        try (RawPeer peer = new RawPeer(one.peering(TWO, two.port).port).open()) {
            String info = "\r\n"
                    + peer.request("INFO", APDU_TYPE, "\r\n")
                            .replace("Content-Length", "l")
                            .replace("Content-Type", "c")
                            .replace("Call-ID", "i")
                            .replace("From:", "f:")
                            .replace("To:", "t:")
                            .replace("Via:", "v:");
            for (char octet : info.toCharArray()) {
                peer.write(String.valueOf(octet));
            }
            assertThat(PeerText.status(peer.read())).isEqualTo(200);
            assertThat(one.received).containsExactly("901-2 0d0a");
        }
    }

    @Test
    void aMessagePastTheLimitIsRefusedBeforeItsBodyArrives() throws Exception {
        try (RawPeer peer = new RawPeer(one.peering(TWO, two.port).port).open()) {
            peer.write(peer.request("INFO", APDU_TYPE, "").replace("Length: 0", "Length: 999999999"));
            assertThat(PeerText.status(peer.read())).isEqualTo(513);
            assertThat(peer.read()).isEmpty();
        }
    }

    @Test
    void whatIsNotSipClosesOnlyItsOwnConnection() throws Exception {
        try (RawPeer good = new RawPeer(one.peering(TWO, two.port).port).open()) {
            for (String text : List.of("GET / HTTP/1.1\r\n\r\n", "x".repeat(20_000))) {
                try (RawPeer bad = new RawPeer(one.port)) {
                    bad.write(text);
                    assertThat(bad.read()).isEmpty();
                }
            }
            assertThat(good.ask("INFO", APDU_TYPE, "a")).isEqualTo(200);
        }
    }

    @Test
    void aSilentPeerIsSentOptionsAndThenDropped() throws Exception {
        one.with("keepAliveMillis", 500).with("timeoutMillis", 1500).peering(TWO, two.port);
        try (RawPeer peer = new RawPeer(one.port).open();
                RawPeer mute = new RawPeer(one.port)) {
            assertThat(peer.read()).startsWith("OPTIONS sip:901-2@127.0.0.1 SIP/2.0");
            await().atMost(Duration.ofSeconds(60)).until(() -> peer.read().isEmpty());
            assertThat(mute.read()).isEmpty();
        }
    }

    @Test
    void aDeadPeerAndItsReturnAreNoticedWithNothingToSend() {
        one.with("keepAliveMillis", 50).peering(TWO, two.port);
        awaitLink(PeerInfo.State.DOWN);
        two.peering(ONE, one.port);
        awaitLink(PeerInfo.State.UP);
        two.close();
        awaitLink(PeerInfo.State.DOWN);
    }

    private void awaitLink(PeerInfo.State state) {
        await().atMost(Duration.ofSeconds(60))
                .until(() -> one.link.peers().get(0).state() == state);
    }

    @Test
    void aPeerThatStallsFailsWhatWasSent() throws Exception {
        try (ServerSocket stalled = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                RawPeer peer =
                        new RawPeer(one.with("timeoutMillis", 1500).peering(TWO, stalled.getLocalPort()).port).open()) {
            assertThat(peer.ask("OPTIONS", "", "")).isEqualTo(200);
            CompletableFuture<Void> sent = one.send(TWO, "61");

            assertThat(peer.read()).startsWith("INFO ").endsWith("\r\n\r\na");
            assertThatThrownBy(sent::join).hasMessageContaining("connection was lost");
        }
    }

    @Test
    void connectionsLeaveFromTheListenAddressWhichViaAndContactName() throws Exception {
        try (ServerSocket callee = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            one.with("listen", "tcp://127.0.0.2:" + one.port)
                    .peering(TWO, callee.getLocalPort())
                    .send(TWO, "01");
            try (RawPeer peer = new RawPeer(callee.accept())) {
                assertThat(peer.socket.getInetAddress().getHostAddress()).isEqualTo("127.0.0.2");
                assertThat(peer.read())
                        .contains(
                                "Via: SIP/2.0/TCP 127.0.0.2:" + one.port + ";",
                                "Contact: <sip:901-1@127.0.0.2:" + one.port + ";transport=tcp>");
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "192.0.2.1,192.0.2.2,true",
        "0.0.0.0,192.0.2.2,false",
        "127.0.0.1,192.0.2.2,false",
        "[2001:db8::1],192.0.2.2,false"
    })
    void theSystemChoosesTheSourceWhereTheListenAddressCannotBeIt(String listen, String peer, boolean isBound)
            throws Exception {
        assertThat(Endpoint.parse("tcp://" + listen + ":1")
                        .sourceFor(InetAddress.getByName(peer))
                        .isPresent())
                .isEqualTo(isBound);
    }

    @Test
    void aPortThatIsTakenIsRefusedAndTheOldOneServesOn() throws Exception {
        one.peering(TWO, two.port);
        two.peering(ONE, one.port);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> one.link.configure(
                        one.with("listen", "tcp://127.0.0.1:" + two.port).config()))
                .withMessageContaining("cannot listen on tcp://127.0.0.1:" + two.port);

        two.send(ONE, "01").join();
        assertThat(one.link.problems()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "901-2,is not MNI ADDRESS CLASS",
        "901-2 udp://127.0.0.1:1 2,is not tls://",
        "901-2 tcp://127.0.0.1 2,is not tls://",
        "901-2 tls://127.0.0.1:1 2,certificate file",
        "901-2 tls://127.0.0.1:1 2 missing.pem,not a readable certificate",
        "x tcp://127.0.0.1:1 2,is not a network"
    })
    void aBadSettingIsNamedAndLeavesTheLinkRunning(String peer, String problem) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Node(ONE).start(peer))
                .withMessageContaining(problem);

        one.peering(TWO, two.port);
        two.peering(ONE, one.port);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> one.link.configure(
                        one.with("peers", new String[] {peer}).config()));
        one.send(TWO, "01").join();
        assertThat(two.received).containsExactly("901-1 01");
    }
}
