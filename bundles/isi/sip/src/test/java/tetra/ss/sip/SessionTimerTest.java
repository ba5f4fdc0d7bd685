package tetra.ss.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.sip.PeerText.header;
import static tetra.ss.sip.PeerText.headers;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.sip.SimulatedLink.Pipe;

/** RFC 4028. */
class SessionTimerTest {
    private static final String SUPPORTED = "Supported: timer\r\n";

    private final SimulatedLink link = new SimulatedLink();
    private final Pipe pipe = link.connect();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Supported: timer | 90                | 90;refresher=uac  | timer
            Require: timer   | 120;refresher=uas | 120;refresher=uas | timer
            Supported: other | 90                | 90;refresher=uas  |
            """)
    void the200NamesTheRefresherAsTable2Says(String support, String asked, String given, String required) {
        String ok = pipe.invite(support + "\r\nx: " + asked + "\r\n", "");

        assertThat(header(ok, "Session-Expires")).isEqualTo(given);
        assertThat(headers(ok, "Require")).isEqualTo(Stream.ofNullable(required).toList());
    }

    @Test
    void anIntervalThatIsTooShortOrNoNumberIsRefused() {
        assertThat(pipe.ask("INVITE", SUPPORTED + "Session-Expires: 89\r\n", ""))
                .startsWith("SIP/2.0 422 ")
                .contains("Min-SE: 90\r\n");
        assertThat(pipe.status("INVITE", SUPPORTED + "Session-Expires: soon\r\n", ""))
                .isEqualTo(400);
    }

    @ParameterizedTest
    @ValueSource(strings = {"INVITE", "UPDATE"})
    void aSessionLastsWhileThePeerRefreshesIt(String method) {
        String timer = SUPPORTED + "Session-Expires: 90\r\n";
        pipe.invite(timer, "");
        link.advance(45_000);
        assertThat(header(pipe.ask(method, timer, ""), "Session-Expires")).isEqualTo("90;refresher=uac");
        pipe.write(pipe.text.request("ACK", "", ""));

        // Section 10: a third of the interval, or 32 s, before its end.
        link.advance(59_999);
        assertThat(pipe.read()).isEmpty();
        link.advance(1);

        pipe.expect("BYE");
    }

    @Test
    void aRefreshWithoutTheHeaderStopsTheTimer() {
        pipe.invite(SUPPORTED + "Session-Expires: 90\r\n", "");

        assertThat(headers(pipe.invite(SUPPORTED, ""), "Session-Expires")).isEmpty();

        link.advance(500_000);
        assertThat(pipe.read()).isEmpty();
    }

    @Test
    void asRefresherWeSendAReInviteAtHalfTimeAndTakeItsContact() {
        Pipe callee = link.openedByLink("Session-Expires: 100;refresher=uac\r\n");
        callee.text.contact = "<sip:standby@127.0.0.1>";

        for (int round = 0; round < 3; round++) {
            link.advance(49_999);
            assertThat(callee.read()).isEmpty();
            link.advance(1);
            String refresh = callee.answer("INVITE", 200, "Session-Expires: 100;refresher=uac\r\n");
            assertThat(refresh).contains(SUPPORTED, "Session-Expires: 100;refresher=uac\r\n", ";tag=raw");
            callee.expect("ACK sip:standby@127.0.0.1");
        }
    }

    @Test
    void aPeerThatSaysItWillRefreshMustDoSo() {
        Pipe callee = link.openedByLink("Session-Expires: 300;refresher=uas\r\n");

        link.advance(267_999);
        assertThat(callee.read()).isEmpty();
        link.advance(1);

        callee.expect("BYE");
    }

    @Test
    void after422WeAskForTheIntervalThatIsNamed() {
        link.send("a");
        Pipe proxy = link.lastDialled();
        String first = proxy.answer("INVITE", 422, "Min-SE: 3600\r\n");
        proxy.expect("ACK");
        String second = proxy.answer("INVITE", 200, "");

        assertThat(first).contains("Session-Expires: 1800\r\n");
        assertThat(second)
                .contains("Session-Expires: 3600\r\n", "Min-SE: 3600\r\n", "CSeq: 2 INVITE", header(first, "Call-ID"));
        assertThat(header(proxy.expect("ACK"), "CSeq")).isEqualTo("2 ACK");
        proxy.expect("INFO");
    }

    @Test
    void crossingRefreshesGet491AndOursIsSentAgain() {
        pipe.invite("Session-Expires: 90\r\n", "");
        link.advance(45_000);
        String refresh = pipe.expect("INVITE");

        assertThat(pipe.status("INVITE", "", "")).isEqualTo(491);
        pipe.write(pipe.text.response(refresh, 491, "", ""));
        pipe.expect("ACK");
        link.advance(2_000);

        pipe.expect("INVITE");
    }

    @Test
    void aRefreshThatFailsIsTriedAgainUntilTheSessionExpires() {
        pipe.invite("Session-Expires: 90\r\n", "");
        link.advance(45_000);
        pipe.answer("INVITE", 500, "");
        pipe.expect("ACK");
        link.advance(22_500);
        pipe.answer("INVITE", 500, "Retry-After: 60\r\n");
        pipe.expect("ACK");

        link.advance(22_500);

        pipe.expect("BYE");
    }
}
