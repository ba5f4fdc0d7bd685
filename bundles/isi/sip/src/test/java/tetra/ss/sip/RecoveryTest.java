package tetra.ss.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.sip.PeerText.APDU_TYPE;
import static tetra.ss.sip.PeerText.body;
import static tetra.ss.sip.PeerText.header;
import static tetra.ss.sip.PeerText.status;
import static tetra.ss.sip.SimulatedLink.TIMEOUT_MILLIS;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.operations.PeerInfo;
import tetra.ss.sip.SimulatedLink.Pipe;

/** Lost connections, lost dialogs, and peers that ask us to wait. */
class RecoveryTest {
    private static final int KEEP_ALIVE_MILLIS = 15_000;

    private final SimulatedLink link = new SimulatedLink(node -> node.with("keepAliveMillis", KEEP_ALIVE_MILLIS));

    @Test
    void thePeerMayGoOnWithADialogOnANewConnection() {
        Pipe first = link.connect().open();
        first.close();
        Pipe second = link.connect().continuing(first);

        assertThat(second.status("INFO", APDU_TYPE, "a")).isEqualTo(200);
        link.send("b");

        assertThat(header(second.expect("INFO"), "Call-ID")).isEqualTo(first.text.callId);
        assertThat(link.dialledAt).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "'',5099",
        "'Record-Route: <sip:127.0.0.1:5080;lr>\r\n',5080",
        "'Record-Route: <sip:192.0.2.9:25;lr>\r\n',5072"
    })
    void weGoOnWithItAtItsNextHopButNeverAtAnotherHost(String route, int port) {
        Pipe first = link.connect();
        first.text.contact = "<sip:901-2@127.0.0.1:5099>";
        first.invite(route, "");
        CompletableFuture<Void> lost = link.send("a");
        first.close();

        link.send("b");

        assertThatThrownBy(() -> lost.getNow(null)).hasMessageContaining("the connection was lost");
        assertThat(link.lastDialled().address).hasToString("/127.0.0.1:" + port);
        assertThat(link.lastDialled().expect("INFO")).contains("Call-ID: " + first.text.callId, "CSeq: 2 INFO");
    }

    @Test
    void whatAPeerThatRestartedRefusesWith481GoesInOrderInANewDialog() {
        link.openedByLink("").close();
        List<CompletableFuture<Void>> sent = new ArrayList<>(List.of(link.send("1"), link.send("2")));
        Pipe restarted = link.lastDialled();
        String one = restarted.expect("INFO");
        String two = restarted.expect("INFO");

        restarted.write(restarted.text.response(one, 481, "", ""));
        sent.add(link.send("3"));
        restarted.answer("INVITE", 200, "");
        restarted.expect("ACK");
        restarted.write(restarted.text.response(two, 481, "", ""));

        for (String apdu : List.of("1", "2", "3")) {
            assertThat(body(restarted.answer("INFO", 200, ""))).isEqualTo(apdu);
        }
        assertThat(sent).allSatisfy(each -> assertThat(each).isCompleted());
    }

    @Test
    void aPeerThatForgetsEveryDialogDoesNotKeepUsInALoop() {
        Pipe callee = link.openedByLink("");
        CompletableFuture<Void> sent = link.send("a");
        for (int attempt = 1; attempt < 5; attempt++) {
            callee.answer("INFO", 481, "");
            callee.answer("INVITE", 200, "");
            callee.expect("ACK");
        }
        callee.answer("INFO", 481, "");

        assertThat(sent).isCompletedExceptionally();
        assertThat(callee.read()).isEmpty();
    }

    @Test
    void status408EndsTheDialogAndLeavesTheConnection() {
        Pipe proxy = link.openedByLink("");
        CompletableFuture<Void> sent = link.send("a");

        String info = proxy.answer("INFO", 408, "");

        assertThat(sent).isCompletedExceptionally();
        proxy.answer("BYE", 408, "");
        assertThat(proxy.status("INFO", APDU_TYPE, "b")).isEqualTo(481);
        link.send("c");
        assertThat(header(proxy.expect("INVITE"), "Call-ID")).isNotEqualTo(header(info, "Call-ID"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void ourOwnTimeOutEndsTheDialogAndClosesOnlyASilentConnection(boolean isSilent) {
        Pipe proxy = link.openedByLink("");
        CompletableFuture<Void> sent = link.send("a");
        proxy.write(isSilent ? "" : "\r\n\r\n");

        link.advance(TIMEOUT_MILLIS);

        assertThatThrownBy(() -> sent.getNow(null)).hasMessageContaining("no response in time");
        assertThat(proxy.isOpen()).isEqualTo(!isSilent);
        assertThat(link.connect().continuing(proxy).status("OPTIONS", "", "")).isEqualTo(481);
    }

    @ParameterizedTest
    @CsvSource({"200,UP", "405,UP", "477,IDLE", "500,IDLE", "481,IDLE"})
    void aSilentDialogIsProbedAndAProxysFailureIsNoSignOfLife(int status, PeerInfo.State state) {
        Pipe proxy = link.openedByLink("");
        link.advance(KEEP_ALIVE_MILLIS - 1);
        assertThat(proxy.read()).isEmpty();
        link.advance(1);

        proxy.answer("OPTIONS", status, "");

        assertThat(link.peer().state()).isEqualTo(state);
    }

    @Test
    void aDialogWhosePeerCannotBeReachedAgainEnds() {
        Pipe first = link.connect().open();
        first.close();
        link.refusesConnections = true;

        link.advance(KEEP_ALIVE_MILLIS);

        assertThat(link.connect().continuing(first).status("OPTIONS", "", "")).isEqualTo(481);
    }

    @Test
    void dialogsWithNoConnectionMakeRoomForNewOnes() {
        List<Pipe> eight = Stream.generate(() -> link.connect().open()).limit(8).toList();
        assertThat(link.connect().status("INVITE", "", "")).isEqualTo(486);

        eight.get(3).close();

        assertThat(link.connect().status("INVITE", "", "")).isEqualTo(200);
    }

    @Test
    void retryAfterOnAnInviteHoldsBackTheNext() {
        link.send("a");
        Pipe callee = link.lastDialled();
        callee.answer("INVITE", 503, "Retry-After: 20 (upgrade);duration=5\r\n");
        callee.expect("ACK");

        link.advance(19_999);
        link.send("b");
        assertThat(callee.read()).isEmpty();
        assertThat(link.dialled).hasSize(1);
        assertThat(link.peer().detail()).isEqualTo("INVITE failed: status 503, and it asks us to wait 20 s");

        link.advance(1);
        callee.expect("INVITE");
    }

    @Test
    void retryAfterOnAnInfoHoldsBackEveryApduAndTheKeepAlive() {
        Pipe callee = link.openedByLink("");
        link.send("a");
        callee.answer("INFO", 503, "Retry-After: 20\r\n");
        CompletableFuture<Void> early = link.send("b");

        link.advance(19_999);
        link.send("c");
        assertThat(callee.read()).isEmpty();
        assertThatThrownBy(() -> early.getNow(null)).hasMessageContaining("asked us to wait");
        assertThat(link.peer().state()).isEqualTo(PeerInfo.State.DOWN);

        link.advance(1);
        assertThat(body(callee.expect("INFO"))).isEqualTo("c");
        assertThat(link.peer().state()).isEqualTo(PeerInfo.State.UP);
    }

    @Test
    void theWaitEndsAfterAnHourOrWhenThePeerOpensADialog() {
        Pipe callee = link.openedByLink("");
        link.send("a");
        callee.answer("INFO", 503, "Retry-After: 99999999999999999999\r\n");
        assertThat(link.peer().detail()).endsWith("wait 3600 s");

        link.connect().open();
        link.send("b");

        callee.expect("INFO");
    }

    @Test
    void thePauseBetweenAttemptsDoublesFrom50MillisecondsUpToTheTimeOut() {
        link.refusesConnections = true;

        for (int turn = 0; turn < 100; turn++) {
            link.send("a");
            link.advance(100);
        }

        assertThat(link.dialledAt).containsExactly(0L, 50L, 150L, 350L, 750L, 1_550L, 3_150L, 6_150L, 9_150L);
    }
}
