package tetra.ss.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.sip.PeerText.APDU_TYPE;
import static tetra.ss.sip.PeerText.header;
import static tetra.ss.sip.PeerText.headers;
import static tetra.ss.sip.PeerText.status;
import static tetra.ss.sip.SimulatedLink.TIMEOUT_MILLIS;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.operations.PeerInfo;
import tetra.ss.sip.SimulatedLink.Pipe;

/** Route sets, targets, sequence numbers and ACKs (RFC 3261, 12 to 14). */
class DialogTest {
    private static final String NEAR = "<sip:127.0.0.1:5080;transport=tcp;lr>;x=\"a,b\"";
    private static final String FAR = "<sip:far.example;LR=on>";

    private final SimulatedLink link = new SimulatedLink();
    private final Pipe pipe = link.connect();

    @Test
    void asCalleeWeRepeatRecordRouteAndFollowItInOrder() {
        String ok = pipe.invite("Record-Route: " + NEAR + " , " + FAR + "\r\n", "");
        pipe.invite("Record-Route: <sip:ignored.example;lr>\r\n", "");
        link.send("a");
        String info = pipe.expect("INFO sip:901-2@127.0.0.1");

        assertThat(headers(ok, "Record-Route")).containsExactly(NEAR, FAR);
        assertThat(headers(info, "Route")).containsExactly(NEAR, FAR);
    }

    @Test
    void asCallerWeFollowItInReverse() {
        link.send("a");
        Pipe callee = link.lastDialled();
        callee.answer(
                "INVITE sip:901-2@127.0.0.1:5072;transport=tcp",
                200,
                "Record-Route: " + FAR + "\r\nRecord-Route: " + NEAR + "\r\n");

        assertThat(headers(callee.expect("ACK sip:901-2@127.0.0.1"), "Route")).containsExactly(NEAR, FAR);
        assertThat(headers(callee.expect("INFO sip:901-2@127.0.0.1"), "Route")).containsExactly(NEAR, FAR);
    }

    @Test
    void aStrictRouterBecomesTheRequestUri() {
        pipe.invite("Record-Route: <sip:strict.example?h=v>, " + FAR + "\r\n", "");
        link.send("a");

        assertThat(headers(pipe.expect("INFO sip:strict.example"), "Route"))
                .containsExactly(FAR, "<sip:901-2@127.0.0.1>");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aNewContactIsUsedAndDialledWhileTheOldConnectionRemainsAFallBack(boolean listens) {
        link.refusesConnections = !listens;
        pipe.open().text.contact = "\"Standby\" <sip:standby@127.0.0.1:5099;transport=tcp>;expires=5";
        pipe.invite("", "");

        link.send("a");

        (listens ? link.lastDialled() : pipe).expect("INFO sip:standby@127.0.0.1:5099;transport=tcp");
        assertThat(link.dialled).allMatch(dialled -> dialled.address.getPort() == 5099);
    }

    @Test
    void contactsWithoutEndOpenOnlySoManyConnections() {
        pipe.open();
        for (int port = 6_000; port < 6_100; port++) {
            pipe.text.contact = "<sip:901-2@127.0.0.1:" + port + ">";
            pipe.invite("", "");
        }

        assertThat(link.dialled).hasSize(16);
    }

    @Test
    void aReInviteThatIsRefusedLeavesTheTarget() {
        pipe.open().text.contact = "<sip:standby@127.0.0.1>";
        assertThat(pipe.status("INVITE", "Content-Type: text/plain\r\n", "a")).isEqualTo(415);

        link.send("a");

        pipe.expect("INFO sip:901-2@127.0.0.1");
    }

    @Test
    void aRequestOutOfOrderGets500AndAGapIsAllowed() {
        pipe.open().text.sequence = 10;
        assertThat(pipe.status("INFO", APDU_TYPE, "1")).isEqualTo(200);
        pipe.text.sequence = 5;
        assertThat(pipe.status("INFO", APDU_TYPE, "2")).isEqualTo(500);
        pipe.text.sequence = 10;
        assertThat(pipe.status("BYE", "", "")).isEqualTo(500);
        assertThat(pipe.status("INFO", APDU_TYPE, "3")).isEqualTo(200);

        assertThat(link.node.received).containsExactly("901-2 31", "901-2 33");
    }

    @Test
    void aRepeatedRequestGetsItsResponseAgainAndIsCarriedOutOnce() {
        String invite = pipe.text.request("INVITE", APDU_TYPE, "1");
        pipe.write(invite);
        String ok = pipe.read();
        pipe.write(invite + invite.replace("z9hG4bK", "z9hG4bKforked"));
        assertThat(pipe.read()).isEqualTo(ok);
        assertThat(status(pipe.read())).isEqualTo(482);
        assertThat(pipe.status("CANCEL", "", "")).isEqualTo(200);

        pipe.text.toHeader = header(ok, "To");
        String info = pipe.text.request("INFO", APDU_TYPE, "2");
        pipe.write(info);
        pipe.write(info);

        assertThat(pipe.readAll()).map(PeerText::status).containsExactly(200, 200);
        assertThat(link.node.received).containsExactly("901-2 31", "901-2 32");
    }

    @Test
    void soIsAnInviteThatIsRepeatedOnANewConnection() {
        String invite = pipe.text.request("INVITE", APDU_TYPE, "1");
        pipe.write(invite);
        String ok = pipe.read();
        pipe.close();

        Pipe second = link.connect().continuing(pipe);
        second.write(invite);
        assertThat(second.read()).isEqualTo(ok);
        second.text.toHeader = header(ok, "To");
        second.write(second.text.request("ACK", "", ""));
        link.send("a");

        second.expect("INFO");
        assertThat(link.node.received).containsExactly("901-2 31");
    }

    @ParameterizedTest
    @CsvSource({"tag=raw,tag=other", "Call-ID: ,Call-ID: other", "901-1@127.0.0.1>;tag=,901-1@127.0.0.1>;tag=other"})
    void aDialogIsKnownByItsCallIdAndBothTags(String usual, String odd) {
        pipe.open().write(pipe.text.request("INFO", APDU_TYPE, "a").replace(usual, odd));

        assertThat(status(pipe.read())).isEqualTo(481);
    }

    @Test
    void our200IsRepeatedUntilTheAckAndWithNoneTheDialogEnds() {
        Pipe acknowledging = link.connect().open();
        String ok = pipe.ask("INVITE", "", "");

        // After 0.5, 1.5, 3.5 and 7.5 s, and then every 4 s.
        link.advance(31_999);
        assertThat(pipe.readAll()).hasSize(10).containsOnly(ok);
        link.advance(1);

        pipe.expect("BYE");
        assertThat(acknowledging.read()).isEmpty();
    }

    @Test
    void each200GetsAnAckAndOneOfASecondForkAByeToo() {
        link.send("a");
        Pipe callee = link.lastDialled();
        String invite = callee.expect("INVITE");
        String ok = callee.text.response(invite, 200, "", "");
        callee.write(callee.text.response(invite, 180, "", "") + ok);
        String ack = callee.expect("ACK");
        callee.answer("INFO", 200, "");
        assertThat(header(ack, "CSeq")).isEqualTo("1 ACK");
        assertThat(header(ack, "Via")).isNotEqualTo(header(invite, "Via"));

        link.advance(20_000);
        callee.write(ok);
        assertThat(callee.read()).isEqualTo(ack);

        callee.write(ok.replace("tag=raw", "tag=fork"));
        assertThat(header(callee.expect("ACK"), "To")).endsWith("tag=fork");
        assertThat(header(callee.answer("BYE", 200, ""), "To")).endsWith("tag=fork");
        link.send("b");
        assertThat(header(callee.expect("INFO"), "To")).endsWith("tag=raw");
    }

    @ParameterizedTest
    @ValueSource(ints = {302, 403, 486, 500, 603})
    void aFailureGetsAnAckInTheInvitesOwnTransaction(int status) {
        link.send("a");
        Pipe callee = link.lastDialled();
        String invite = callee.answer("INVITE", status, "");
        String ack = callee.expect("ACK sip:901-2@127.0.0.1:5072;transport=tcp");

        assertThat(header(ack, "Via")).isEqualTo(header(invite, "Via"));
        assertThat(header(ack, "To")).isEqualTo(header(invite, "To") + ";tag=raw");
        assertThat(header(ack, "CSeq")).isEqualTo("1 ACK");
        assertThat(link.peer().detail()).isEqualTo("INVITE failed: status " + status);
    }

    @Test
    void anInviteThatOnlyProceedsIsCancelledAndALate200IsEnded() {
        link.send("a");
        Pipe proxy = link.lastDialled();
        String invite = proxy.answer("INVITE", 100, "");

        link.advance(TIMEOUT_MILLIS);
        assertThat(header(proxy.expect("CANCEL"), "Via")).isEqualTo(header(invite, "Via"));
        proxy.write(proxy.text.response(invite, 200, "", ""));

        proxy.expect("ACK");
        proxy.expect("BYE");
        assertThat(link.peer().state()).isEqualTo(PeerInfo.State.DOWN);
    }

    @Test
    void aResponseCountsOnlyForItsOwnBranchAndFromItsOwnPeer() {
        pipe.open();
        CompletableFuture<Void> sent = link.send("a");
        String ok = pipe.text.response(pipe.expect("INFO"), 200, "", "");

        pipe.write(ok.replace("z9hG4bK", "z9hG4bKother"));
        link.connectFrom("127.0.0.9").write(ok);
        assertThat(sent).isNotDone();

        link.connect().write(ok);
        assertThat(sent).isCompleted();
    }
}
