package tetra.ss.sip;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.sip.PeerText.APDU_TYPE;
import static tetra.ss.sip.PeerText.body;
import static tetra.ss.sip.PeerText.header;
import static tetra.ss.sip.PeerText.headers;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.sip.SimulatedLink.Pipe;

/** Media types, multipart bodies, info packages (RFC 6086), and offer and answer (RFC 3264). */
class BodiesTest {
    private static final String SDP_TYPE = "Content-Type: application/sdp\r\n";
    private static final String OFFER = "v=0\r\no=x 1 1 IN IP4 192.0.2.2\r\ns=-\r\nc=IN IP4 192.0.2.2\r\nt=0 0\r\n"
            + "m=audio 4000 RTP/AVP 96 97\r\na=rtpmap:96 TETRA_ACELP/8000\r\nm=video 4002/2 RTP/AVP 31\r\n";
    private static final String MIXED = "Content-Type: Multipart/Mixed; boundary=\"a (b)\"\r\n";
    private static final String OLD_TYPE = "application/vnd.tetra-ss.isi";

    private final SimulatedLink link = new SimulatedLink();
    private final Pipe pipe = link.connect();

    @ParameterizedTest
    @ValueSource(strings = {"application/TETRA_ISI", "application/ISI", "Application/isi ; version=1", OLD_TYPE})
    void eachMediaTypeIsTakenInInviteInfoAndBye(String type) {
        String header = "Content-Type: " + type + "\r\n";

        pipe.invite(header, "1");
        assertThat(pipe.status("INFO", header, "2")).isEqualTo(200);
        pipe.invite(header, "3");
        assertThat(pipe.status("BYE", header, "4")).isEqualTo(200);

        assertThat(link.node.received).containsExactly("901-2 31", "901-2 32", "901-2 33", "901-2 34");
    }

    @Test
    void theAnswerToAnApduInTheInviteWaitsForTheAckAndUsesThatDialog() {
        pipe.text.toHeader = header(pipe.ask("INVITE", APDU_TYPE, "question"), "To");
        link.send("answer");
        assertThat(pipe.read()).isEmpty();

        pipe.write(pipe.text.request("ACK", "", ""));

        assertThat(body(pipe.expect("INFO"))).isEqualTo("answer");
        assertThat(link.dialledAt).isEmpty();
    }

    @Test
    void whatCoreCannotTakeGets503AndOpensNoDialog() {
        link.node.reaction = apdu -> failedFuture(new RefusedException(Refusal.BUSY, "overloaded"));
        String refusal = pipe.ask("INVITE", APDU_TYPE, "a");
        assertThat(refusal).startsWith("SIP/2.0 503 ").contains("Retry-After: 1\r\n");

        pipe.text.toHeader = header(refusal, "To");
        assertThat(pipe.status("OPTIONS", "", "")).isEqualTo(481);
        assertThat(link.connect().open().status("INFO", APDU_TYPE, "a")).isEqualTo(503);
    }

    @Test
    void aMultipartInviteGivesItsApduAndHasItsStreamsDeclined() {
        String ok = pipe.invite(
                MIXED,
                "preamble\r\n"
                        + parts(SDP_TYPE + "\r\n" + OFFER, "content-type: application/ISI\r\n\r\n\u00a1\r\n--a\0\r\n")
                        + "\r\nepilogue");

        assertThat(link.node.received).containsExactly("901-2 a10d0a2d2d61000d0a");
        assertThat(header(ok, "Content-Type")).isEqualTo("application/sdp");
        assertThat(body(ok))
                .matches("v=0\r\no=- \\d+ \\d+ IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\n"
                        + "m=audio 0 RTP/AVP 96 97\r\nm=video 0 RTP/AVP 31\r\n");
    }

    @Test
    void partsMayBeNestedEncodedOrUnknownAndKeepTheirOrder() {
        String alternatives = "Content-Type: multipart/alternative;boundary=in\r\n\r\n--in\r\n" + APDU_TYPE
                + "\r\nx\r\n--in \r\n" + APDU_TYPE + "\r\n2\r\n--in\r\nContent-Type: text/html\r\n\r\ny\r\n--in--";

        assertThat(pipe.open()
                        .status(
                                "INFO",
                                MIXED,
                                parts(
                                        APDU_TYPE + "\r\n1",
                                        "\r\nno headers",
                                        "",
                                        alternatives,
                                        APDU_TYPE + "Content-Transfer-Encoding: base64\r\n\r\nMw==")))
                .isEqualTo(200);
        assertThat(link.node.received).containsExactly("901-2 31", "901-2 32", "901-2 33");
    }

    @Test
    void aBodyThatCannotBeTakenWholeIsNotTakenAtAll() {
        String apdu = APDU_TYPE + "\r\n1";
        String deep = apdu;
        for (int depth = 0; depth < 5; depth++) {
            deep = "Content-Type: multipart/mixed;boundary=%d\r\n\r\n--%1$d\r\n%s\r\n--%1$d--".formatted(depth, deep);
        }
        pipe.open();

        assertThat(pipe.ask("INFO", "Content-Type: text/plain\r\n", "a"))
                .startsWith("SIP/2.0 415 ")
                .contains("Accept: application/TETRA_ISI, application/ISI");
        assertThat(pipe.status("INFO", "", "a")).isEqualTo(415);
        assertThat(pipe.status("INFO", SDP_TYPE, OFFER)).isEqualTo(415);
        assertThat(pipe.status("INFO", APDU_TYPE + "e: gzip\r\n", "a")).isEqualTo(415);
        assertThat(pipe.status("INFO", MIXED, parts(apdu, "Content-Disposition: signal;handling=required\r\n\r\nx")))
                .isEqualTo(415);
        assertThat(pipe.status("INFO", MIXED, "--a (b)\r\n" + apdu + "\r\n--a (b)\r\n"))
                .isEqualTo(400);
        assertThat(pipe.status("INFO", "Content-Type: multipart/mixed\r\n", parts(apdu)))
                .isEqualTo(400);
        assertThat(pipe.status("INFO", MIXED, parts(deep))).isEqualTo(400);
        assertThat(pipe.status("INVITE", MIXED, parts(apdu, SDP_TYPE + "\r\nv=0")))
                .isEqualTo(488);
        assertThat(pipe.status("INFO", "", "")).isEqualTo(200);
        assertThat(link.node.received).isEmpty();
    }

    @Test
    void anInviteWithNoOfferGetsOneAndTheVersionRisesOnlyWithAChange() {
        String first = body(pipe.invite("", ""));
        String answer = body(pipe.invite(SDP_TYPE, OFFER));

        assertThat(first).startsWith("v=0\r\n").contains(" 0 IN IP4").doesNotContain("m=");
        assertThat(answer).contains(" 1 IN IP4");
        assertThat(body(pipe.invite(SDP_TYPE, OFFER))).isEqualTo(answer);
        assertThat(body(pipe.invite("", ""))).isEqualTo(answer);
        assertThat(body(pipe.invite("Accept: application/ISI\r\n", ""))).isEmpty();
    }

    @Test
    void anOfferInThe200IsAnsweredInTheAckAndItsApduIsTakenOnce() {
        link.send("a");
        Pipe callee = link.lastDialled();
        String ok = callee.text.response(
                callee.expect("INVITE"), 200, MIXED, parts(SDP_TYPE + "\r\n" + OFFER, APDU_TYPE + "\r\n1"));

        callee.write(ok + ok);

        assertThat(callee.expect("ACK"))
                .contains(SDP_TYPE)
                .endsWith("m=audio 0 RTP/AVP 96 97\r\nm=video 0 RTP/AVP 31\r\n");
        assertThat(link.node.received).containsExactly("901-2 31");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Recv-Info: tetra-isi                    | application/TETRA_ISI | tetra-isi
            Recv-Info: foo, ISI                     | application/TETRA_ISI | ISI
            Recv-Info: foo                          | application/TETRA_ISI |
            Accept: application/sdp                 | application/TETRA_ISI |
            Accept: text/plain, application/isi;q=1 | application/ISI       |
            """)
    void apdusAreSentAsThePeerSaysThatItTakesThem(String header, String type, String infoPackage) {
        Pipe callee = link.openedByLink(header + "\r\n");
        link.send("a");
        String info = callee.expect("INFO");

        assertThat(header(info, "Content-Type")).isEqualTo(type);
        assertThat(headers(info, "Info-Package"))
                .isEqualTo(Stream.ofNullable(infoPackage).toList());
    }

    @Test
    void after415TheApdusGoAgainInOrderWithTheTypeThatIsAccepted() {
        pipe.open();
        List<CompletableFuture<Void>> sent = new ArrayList<>(List.of(link.send("1"), link.send("2")));
        pipe.answer("INFO", 415, "Accept: " + OLD_TYPE + "\r\n");
        sent.add(link.send("3"));
        pipe.answer("INFO", 415, "Accept: " + OLD_TYPE + "\r\n");

        for (String apdu : List.of("1", "2", "3")) {
            assertThat(pipe.answer("INFO", 200, ""))
                    .contains("Content-Type: " + OLD_TYPE)
                    .endsWith("\r\n" + apdu);
        }
        assertThat(sent).allSatisfy(one -> assertThat(one).isCompleted());
    }

    @Test
    void aPeerThatRefusesEveryTypeFailsTheApdu() {
        pipe.open();
        CompletableFuture<Void> sent = link.send("a");

        for (String type : List.of("application/TETRA_ISI", "application/ISI", OLD_TYPE)) {
            assertThat(header(pipe.answer("INFO", 415, ""), "Content-Type")).isEqualTo(type);
        }

        assertThatThrownBy(() -> sent.getNow(null)).hasMessageContaining("status 415");
    }

    @Test
    void anUnknownInfoPackageGets469AndTheDialogGoesOn() {
        assertThat(header(pipe.invite("Recv-Info: ISI\r\n", ""), "Recv-Info")).isEqualTo("tetra-isi, ISI");

        assertThat(pipe.ask("INFO", "Info-Package: dtmf\r\n" + APDU_TYPE, "1"))
                .startsWith("SIP/2.0 469 ")
                .contains("Recv-Info: tetra-isi, ISI\r\n");
        assertThat(pipe.status("INFO", "Info-Package: isi;x=y\r\n" + APDU_TYPE, "2"))
                .isEqualTo(200);
        assertThat(link.node.received).containsExactly("901-2 32");
    }

    @Test
    void after469TheApduGoesAgainInThePackageThatIsNamed() {
        pipe.invite("Recv-Info: tetra-isi\r\n", "");
        CompletableFuture<Void> sent = link.send("a");

        pipe.answer("INFO", 469, "Recv-Info: ISI\r\n");

        assertThat(header(pipe.answer("INFO", 200, ""), "Info-Package")).isEqualTo("ISI");
        assertThat(sent).isCompleted();
    }

    private static String parts(String... parts) {
        return "--a (b)\r\n" + String.join("\r\n--a (b)\r\n", parts) + "\r\n--a (b)--";
    }
}
