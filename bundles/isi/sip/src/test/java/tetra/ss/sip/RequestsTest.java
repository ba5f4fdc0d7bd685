package tetra.ss.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.sip.PeerText.APDU_TYPE;
import static tetra.ss.sip.PeerText.headers;
import static tetra.ss.sip.PeerText.status;
import static tetra.ss.sip.SimulatedLink.TIMEOUT_MILLIS;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tetra.ss.sip.SimulatedLink.Pipe;

/** What each request is answered with (RFC 3261, 8.2 and 18.2), and that it harms no other. */
class RequestsTest {
    private final SimulatedLink link = new SimulatedLink();
    private final Pipe pipe = link.connect();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            From: <sip:       | From: The Operator <sip: | 200
            <sip:             | <SIP:                    | 200
            OPTIONS           | X-PING                   | 501
            OPTIONS           | options                  | 501
            OPTIONS           | REGISTER                 | 405
            OPTIONS           | INFO                     | 481
            OPTIONS           | CANCEL                   | 481
            OPTIONS sip:      | OPTIONS tel:             | 416
            OPTIONS sip:      | OPTIONS sips:            | 416
            OPTIONS sip:      | OPTIONS sip: a           | 400
            OPTIONS sip:      | OPTIONS sip:\u0085@      | 400
            1 SIP/2.0         | 1 SIP/3.0                | 505
            CSeq: 2 OPTIONS   | CSeq: 2 INFO             | 400
            CSeq: 2           | CSeq: 4294967296         | 400
            CSeq:             | X:                       | 400
            Call-ID:          | X:                       | 400
            Via:              | X:                       | 400
            From: <           | From: "open <            | 400
            ;tag=raw          | ;tag=raw, <sip:901-3@x>  | 400
            Contact:          | f:                       | 400
            Contact:          | no colon at all\\r\\nX:  | 400
            """)
    void anOddRequestGetsItsStatusAndTheConnectionGoesOn(String usual, String odd, int status) {
        pipe.open();
        PeerText other = new PeerText();
        other.sequence = 1;

        pipe.write(other.request("OPTIONS", "", "").replace(usual, odd.translateEscapes()));

        assertThat(status(pipe.read())).isEqualTo(status);
        assertThat(pipe.status("INFO", APDU_TYPE, "a")).isEqualTo(200);
    }

    @ParameterizedTest
    @CsvSource({
        "Content-Length: 0,X: 0,400",
        "Length: 0,Length: -1,400",
        "Contact:,l: 1\\r\\nX:,400",
        "Length: 0,Length: 99999999999999,513"
    })
    void aRequestWhoseEndCannotBeFoundIsAnsweredBeforeTheConnectionCloses(String usual, String odd, int status) {
        pipe.write(pipe.text.request("OPTIONS", "", "").replace(usual, odd.translateEscapes()));

        assertThat(status(pipe.read())).isEqualTo(status);
        assertThat(pipe.isOpen()).isFalse();
    }

    @Test
    void aMalformedAckOrResponseIsNotAnswered() {
        pipe.write(
                pipe.text.request("ACK", "", "").replace("CSeq", "X") + "SIP/2.0 200 OK\r\nContent-Length: 0\r\n\r\n");

        assertThat(pipe.read()).isEmpty();
        assertThat(pipe.isOpen()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "To: <sip:901-1,To: <sip:901-3,404",
        "To: <sip:901-1,To: <sip:switch,200",
        "Contact:,X:,400",
        "Contact: <sip:,Contact: <tel:,400"
    })
    void anInviteMustBeForUsAndHaveAContact(String usual, String odd, int status) {
        pipe.write(pipe.text.request("INVITE", "", "").replace(usual, odd));

        assertThat(status(pipe.read())).isEqualTo(status);
    }

    @Test
    void anUnknownRequireGets420AndIsNotCarriedOut() {
        assertThat(pipe.ask("INVITE", "Require: 100rel, Timer\r\nRequire: foo\r\n", ""))
                .startsWith("SIP/2.0 420 ")
                .contains("\r\nUnsupported: 100rel, foo\r\n");
        assertThat(pipe.open().status("INFO", APDU_TYPE + "Require: foo\r\n", "a"))
                .isEqualTo(420);
        assertThat(link.node.received).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SIP/2.0/TCP 127.0.0.1:5072;branch=b           | SIP/2.0/TCP 127.0.0.1:5072;branch=b
            SIP/2.0/TCP proxy.example;branch=b            | SIP/2.0/TCP proxy.example;branch=b;received=127.0.0.1
            SIP / 2.0 / TCP 192.0.2.7;received=x;branch=b | SIP / 2.0 / TCP 192.0.2.7;branch=b;received=127.0.0.1
            SIP/2.0/TCP 127.0.0.1;RPORT;branch=b          | SIP/2.0/TCP 127.0.0.1;branch=b;received=127.0.0.1;rport=40000
            """)
    void theTopViaAloneIsToldWhereTheRequestCameFrom(String via, String marked) {
        String second = "SIP/2.0/UDP 192.0.2.8;rport;branch=c";

        pipe.write(pipe.text.request("OPTIONS", "", "").replaceFirst("Via: .*", "Via: " + via + " , " + second));

        assertThat(headers(pipe.read(), "Via")).containsExactly(marked, second);
    }

    @Test
    void aProxysOwnOptionsIsAnsweredAndClosesNothing() {
        pipe.open();
        Pipe own = link.connect();
        own.text.from = "dispatcher";

        pipe.write(own.text.request("OPTIONS", "", ""));
        assertThat(status(pipe.read())).isEqualTo(200);
        assertThat(own.status("OPTIONS", "", "")).isEqualTo(200);
        link.advance(2 * TIMEOUT_MILLIS);

        assertThat(own.isOpen()).isTrue();
        assertThat(pipe.status("INFO", APDU_TYPE, "a")).isEqualTo(200);
    }

    @Test
    void optionsFromAnUnknownAddressIsRefusedAndGainsNoTime() {
        Pipe stranger = link.connectFrom("127.0.0.9");

        assertThat(stranger.status("OPTIONS", "", "")).isEqualTo(403);
        assertThat(stranger.isOpen()).isTrue();
        link.advance(TIMEOUT_MILLIS);
        assertThat(stranger.isOpen()).isFalse();
    }

    @Test
    void aStrangersInviteClosesOnlyAConnectionOfItsOwn() {
        PeerText alice = new PeerText();
        alice.from = "alice";
        Pipe proxy = link.connect();
        Pipe direct = link.connectFrom("127.0.0.9");

        pipe.open().write(alice.request("INVITE", "", ""));
        proxy.write(alice.request("INVITE", "Via: SIP/2.0/UDP 192.0.2.8;branch=c\r\n", ""));
        direct.write(direct.text.request("INVITE", "", ""));

        assertThat(List.of(pipe, proxy, direct)).map(one -> status(one.read())).containsOnly(403);
        assertThat(List.of(pipe, proxy, direct)).map(Pipe::isOpen).containsExactly(true, true, false);
    }

    @Test
    void twoPeersShareAProxysConnectionButNotTheirDialogs() {
        SimulatedLink shared = new SimulatedLink(
                node -> node.with("peers", new String[] {"901-2 tcp://127.0.0.1:1 2", "901-3 tcp://127.0.0.1:1 2"}));
        Pipe proxy = shared.connect().open();
        PeerText two = proxy.text;
        proxy.text = new PeerText();
        proxy.text.from = "901-3";

        assertThat(proxy.open().status("INFO", APDU_TYPE, "3")).isEqualTo(200);
        proxy.text = two;
        assertThat(proxy.status("INFO", APDU_TYPE, "2")).isEqualTo(200);
        two.from = "901-3";
        assertThat(proxy.status("INFO", APDU_TYPE, "x")).isEqualTo(403);
        assertThat(shared.node.received).containsExactly("901-3 33", "901-2 32");
    }

    @Test
    void twoLineEndsAreAPingHoweverTheyAreCutAndOneIsNot() {
        pipe.write("\r\n" + pipe.text.request("OPTIONS", "", "") + "\r\n");
        assertThat(pipe.readAll()).singleElement().asString().startsWith("SIP/2.0 200 ");

        pipe.write("\r");
        pipe.write("\n\r\n\r\n");
        assertThat(pipe.readAll()).containsExactly("\r\n", "\r\n");
    }

    @Test
    void pingsKeepAConnectionThatWouldBeClosedAsIdle() {
        for (int ping = 0; ping < 5; ping++) {
            pipe.write("\r\n\r\n");
            link.advance(600_000);
        }
        assertThat(pipe.isOpen()).isTrue();

        link.advance(4 * 600_000);
        assertThat(pipe.isOpen()).isFalse();
    }
}
