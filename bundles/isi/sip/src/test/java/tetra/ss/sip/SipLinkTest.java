package tetra.ss.sip;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static tetra.ss.sip.Node.ONE;
import static tetra.ss.sip.Node.TWO;
import static tetra.ss.sip.RawPeer.APDU_TYPE;

import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tetra.ss.api.operations.PeerInfo;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;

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
    void anUnknownPeerIsRefusedAndSoIsOneThatChangesItsName() throws Exception {
        one.start(
                "901-2 tcp://127.0.0.1:" + two.port + " 2",
                "901-3 tcp://127.0.0.1:" + two.port + " 2",
                "901-4 tcp://127.0.0.2:" + two.port + " 2");
        for (String name : List.of("901-9", "alice", "901-4")) {
            try (RawPeer stranger = new RawPeer(one.port)) {
                stranger.from = name;
                assertThat(stranger.ask("INVITE", "", "")).isEqualTo(403);
                assertThat(stranger.read()).isEmpty();
            }
        }
        try (RawPeer peer = new RawPeer(one.port).open()) {
            peer.from = "901-3";
            assertThat(peer.ask("INFO", APDU_TYPE, "a")).isEqualTo(403);
        }
        assertThat(one.received).isEmpty();
    }

    @Test
    void eachWrongRequestGetsItsStatus() throws Exception {
        try (RawPeer peer = new RawPeer(one.peering(TWO, two.port).port)) {
            assertThat(peer.ask("INFO", APDU_TYPE, "a")).isEqualTo(481);
            assertThat(peer.ask("REGISTER", "", "")).isEqualTo(405);
            assertThat(peer.ask("INVITE", "Content-Type: application/sdp\r\n", "v=0"))
                    .isEqualTo(488);
            assertThat(peer.open().ask("INFO", "Content-Type: text/plain\r\n", "a"))
                    .isEqualTo(415);
            one.reaction = apdu -> failedFuture(new RefusedException(Refusal.BUSY, "overloaded"));
            assertThat(peer.ask("INFO", APDU_TYPE, "a")).isEqualTo(503);
            assertThat(peer.ask("BYE", "", "")).isEqualTo(200);
            assertThat(peer.ask("INFO", APDU_TYPE, "a")).isEqualTo(481);
        }
    }

    @Test
    void aMessageMayArriveAByteAtATimeAndWithCompactHeaders() throws Exception {
        try (RawPeer peer = new RawPeer(one.peering(TWO, two.port).port).open()) {
            String info = "\r\n\r\n"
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
            assertThat(peer.status()).isEqualTo(200);
            assertThat(one.received).containsExactly("901-2 0d0a");
        }
    }

    @Test
    void aMessagePastTheLimitIsRefusedBeforeItsBodyArrives() throws Exception {
        try (RawPeer peer = new RawPeer(one.peering(TWO, two.port).port).open()) {
            peer.write(peer.request("INFO", APDU_TYPE, "").replace("Length: 0", "Length: 999999999"));
            assertThat(peer.status()).isEqualTo(513);
            assertThat(peer.read()).isEmpty();
        }
    }

    @Test
    void whatIsNotSipClosesOnlyItsOwnConnection() throws Exception {
        try (RawPeer good = new RawPeer(one.peering(TWO, two.port).port).open()) {
            String info = good.request("INFO", APDU_TYPE, "");
            for (String text : List.of(
                    "GET / HTTP/1.1\r\n\r\n",
                    "x".repeat(20_000),
                    info.replace("Length: 0", "Length: -1"),
                    info.replace("CSeq", "X"))) {
                try (RawPeer bad = new RawPeer(one.port)) {
                    bad.write(text);
                    assertThat(bad.read()).isEmpty();
                }
            }
            assertThat(good.ask("INFO", APDU_TYPE, "a")).isEqualTo(200);
        }
    }

    @Test
    void requestsPastTheRateAreRefused() throws Exception {
        try (RawPeer peer = new RawPeer(one.with("maxRequestsPerSecond", 2).peering(TWO, two.port).port).open()) {
            peer.write(Stream.generate(() -> peer.request("INFO", APDU_TYPE, "a"))
                    .limit(50)
                    .collect(joining()));
            List<Integer> statuses = new ArrayList<>();
            while (statuses.size() < 50) {
                statuses.add(peer.status());
            }
            assertThat(statuses).containsOnly(200, 503);
            assertThat(one.received).hasSize(Collections.frequency(statuses, 200));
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
        one.link.configure(one.with("peers", new String[] {peer}).config());
        one.send(TWO, "01").join();
        assertThat(two.received).containsExactly("901-1 01");
    }
}
