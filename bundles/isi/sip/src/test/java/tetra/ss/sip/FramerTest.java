package tetra.ss.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.parser.StringMsgParser;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.text.ParseException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways in which RFC 3261, 7.3 lets one message be written. */
class FramerTest {
    private static final String FIRST_VIA = "SIP/2.0/TCP 127.0.0.1;branch=z9hG4bK1";
    private static final String SECOND_VIA = "SIP/2.0/TCP 127.0.0.2;branch=z9hG4bK2";
    private static final String MESSAGE = "INVITE sip:901-1@127.0.0.1 SIP/2.0\r\n"
            + "Via: " + FIRST_VIA + "\r\n"
            + "Via: " + SECOND_VIA + "\r\n"
            + "From: <sip:901-2@127.0.0.1>;tag=theirs\r\n"
            + "To: <sip:901-1@127.0.0.1>;tag=ours\r\n"
            + "Call-ID: one\r\n"
            + "CSeq: 7 INVITE\r\n"
            + "Contact: <sip:901-2@127.0.0.2>\r\n"
            + "Content-Type: application/vnd.tetra-ss.isi\r\n"
            + "Content-Length: 4\r\n\r\n\r\n\r\n";

    static Stream<Arguments> spellings() {
        return Stream.of(
                spelling("plain", text -> text),
                spelling("lower case names", text -> names(text, name -> name.toLowerCase(Locale.ROOT) + ": ")),
                spelling("upper case names", text -> names(text, name -> name.toUpperCase(Locale.ROOT) + ": ")),
                spelling("compact names", text -> names(text, name -> compact(name) + ":")),
                spelling(
                        "upper case compact names",
                        text -> names(text, name -> compact(name).toUpperCase(Locale.ROOT) + ": ")),
                spelling("space before the colon", text -> names(text, name -> name + " \t:\t ")),
                spelling("folded after the colon", text -> names(text, name -> name + ":\r\n\t")),
                spelling(
                        "folded within",
                        text -> text.replace("7 INVITE", "7\r\n  INVITE").replace(";tag", "\r\n ;tag")),
                spelling("space at the ends of lines", text -> text.replaceAll("(?m)^([\\w-]+: .*)$", "$1 ")),
                spelling("the first Via compact", text -> text.replace("Via: " + FIRST_VIA, "v: " + FIRST_VIA)),
                spelling("the second Via compact", text -> text.replace("Via: " + SECOND_VIA, "v: " + SECOND_VIA)),
                spelling("both Vias on a line", text -> text.replace("\r\nVia: " + SECOND_VIA, ", " + SECOND_VIA)),
                spelling(
                        "a display name",
                        text -> text.replace(": <sip:901-2", ": \"North, <sip:901-3@x>\" <sip:901-2")),
                spelling("a display name of words", text -> text.replace(": <sip:", ": The Operator <sip:")),
                spelling("a display name with no space", text -> text.replace(": <sip:", ": Operator<sip:")),
                spelling("escapes in a display name", text -> text.replace(": <sip:", ": \"a \\\" <b>, \\\\\" <sip:")),
                spelling(
                        "UTF-8 in a display name",
                        text -> text.replace(": <sip:", ": \"Z\u00c3\u00bc\u00c3\u0085\" <sip:")),
                spelling("upper case schemes", text -> text.replace("sip:", "SIP:")),
                spelling("sips", text -> text.replace("sip:", "sips:")),
                spelling("a lower case version", text -> text.replace("SIP/2.0\r\n", "sip/2.0\r\n")),
                spelling("an escaped user", text -> text.replace("901-", "901%2D")),
                spelling("a password", text -> text.replace("@", ":secret@")),
                spelling("IPv6", text -> text.replace("@127.0.0.1", "@[::1]:5060")),
                spelling("a tag in a URI", text -> text.replace("@127.0.0.1>", "@127.0.0.1;tag=no>")),
                spelling("a tag in a quoted parameter", text -> text.replace(";tag=", ";x=\"y;tag=no\";tag=")),
                spelling("space in Via", text -> text.replace("SIP/2.0/TCP ", "SIP / 2.0 / TCP  ")),
                spelling(
                        "leading zeros",
                        text -> text.replace("CSeq: 7", "CSeq: 0007").replace(": 4", ": 004")),
                spelling("no angle brackets", text -> text.replace("<", "").replace(">", "")),
                spelling("upper case parameters", text -> text.replace(";tag", ";TAG")),
                spelling("space around parameters", text -> text.replace(";tag=", " ; tag = ")),
                spelling("an empty header", text -> text.replace("Call-ID", "Supported:\r\nCall-ID")),
                spelling(
                        "a folded line like a header",
                        text -> text.replace("Call-ID", "Subject: a\r\n l: 9\r\nCall-ID")));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("spellings")
    void everySpellingIsReadAlikeHoweverTheStreamIsCut(String name, String text) {
        for (int piece : new int[] {1, 2, 3, 50, 2 * text.length()}) {
            assertThat(read(text + text, piece))
                    .hasSize(2)
                    .map(SipMessage.class::cast)
                    .allSatisfy(message -> {
                        assertThat(List.of(
                                        message.method(),
                                        message.sequence(),
                                        message.callId(),
                                        message.body().apdus()))
                                .isEqualTo(List.of("INVITE", 7L, "one", List.of("\r\n\r\n")));
                        assertThat(message.contact().orElseThrow().host()).isEqualTo("127.0.0.2");
                        assertThat(List.of(message.from(), message.to()))
                                .map(end -> end.uri().network().orElseThrow() + " " + end.tag())
                                .containsExactly("901-2 theirs", "901-1 ours");
                        assertThat(message.vias()).map(Via::branchOf).containsExactly("z9hG4bK1", "z9hG4bK2");
                    });
        }
    }

    /** So that the spellings are SIP by another's reading too. */
    @ParameterizedTest(name = "{0}")
    @MethodSource("spellings")
    void jainSipReadsEachSpellingAsWeDo(String name, String text) throws ParseException {
        SIPMessage theirs = new StringMsgParser().parseSIPMessage(text.getBytes(ISO_8859_1), true, false, null);
        SipMessage ours = (SipMessage) read(text, text.length()).get(0);

        assertThat(List.of(ours.from().tag(), ours.to().tag(), ours.sequence(), ours.branch()))
                .isEqualTo(List.of(
                        theirs.getFromTag(),
                        theirs.getToTag(),
                        theirs.getCSeq().getSeqNumber(),
                        theirs.getTopmostVia().getBranch()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "f: <sip:901-3@127.0.0.1>;tag=x",
                "To: <sip:901-3@127.0.0.1>",
                "i: two",
                "l: 0",
                "CSeq: 8 INVITE",
                "no colon"
            })
    void aMessageThatCanBeReadInTwoWaysIsRefused(String line) {
        assertThat(read(MESSAGE.replace("Contact", line + "\r\nContact"), 50))
                .singleElement()
                .isInstanceOfSatisfying(
                        Framer.Malformed.class,
                        refused -> assertThat(refused.status()).startsWith("400 "));
    }

    private static List<Object> read(String text, int piece) {
        EmbeddedChannel channel = new EmbeddedChannel(new Framer(1_000));
        byte[] octets = text.getBytes(ISO_8859_1);
        for (int at = 0; at < octets.length; at += piece) {
            channel.writeInbound(Unpooled.copiedBuffer(octets, at, Math.min(piece, octets.length - at)));
        }
        return List.copyOf(channel.inboundMessages());
    }

    private static Arguments spelling(String name, UnaryOperator<String> change) {
        return Arguments.of(name, change.apply(MESSAGE));
    }

    private static String names(String text, UnaryOperator<String> change) {
        return Pattern.compile("(?m)^([\\w-]+): ").matcher(text).replaceAll(found -> change.apply(found.group(1)));
    }

    private static String compact(String name) {
        return Map.of(
                        "Via",
                        "v",
                        "From",
                        "f",
                        "To",
                        "t",
                        "Call-ID",
                        "i",
                        "Contact",
                        "m",
                        "Content-Type",
                        "c",
                        "Content-Length",
                        "l")
                .getOrDefault(name, name);
    }
}
