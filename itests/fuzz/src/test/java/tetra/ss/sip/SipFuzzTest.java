package tetra.ss.sip;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.DecoderException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.stream.Stream;
import tetra.ss.codec.text.Printable;
import tetra.ss.fuzz.ParserFuzz;

/** A stream gives the same messages however it is cut, and no peer can add a line to what we send. */
class SipFuzzTest extends ParserFuzz {
    private static final int MAX_BYTES = 1_024;
    private static final String HEADERS = """
            Via: SIP/2.0/TCP 127.0.0.1:5060;branch=z9hG4bK1
            From: "A" <sip:901-2@127.0.0.1>;tag=a
            To: <sip:901-1@127.0.0.1>;tag=b
            Call-ID: c@d
            CSeq: 2 INFO
            Contact: <sip:901-2@127.0.0.1:5060;transport=tcp>
            """;
    private static final String INFO =
            "INFO sip:901-1@127.0.0.1 SIP/2.0\n" + HEADERS + "Content-Type: application/x\nContent-Length: 4\n\nbody";
    private static final String OK = "SIP/2.0 200 OK\n" + HEADERS + "Content-Length: 0\n\n";
    private static final String COMPACT =
            "INVITE sip:a@b SIP/2.0\nv: SIP/2.0/TCP a,\n SIP/2.0/TCP b\nf: sip:a@b;tag=1\nt: sip:c@d\ni: e\nCSeq: 1 INVITE\nl: 0\n\n";

    private static final String PARTS = "--b\nContent-Type: application/sdp\n\nv=0\no=x\nt=0 0\nm=audio 4 RTP/AVP 0\n"
            + "\n--b\nContent-Type: application/ISI\nContent-Transfer-Encoding: base64\n\nMw==\n--b--";
    private static final String MULTIPART = COMPACT.replace(
                    "l: 0",
                    "Record-Route: <sip:p;lr>\nk: timer\nMin-SE: 90\nx: 90;refresher=uac\nc: multipart/mixed;boundary=\"b\"\nl: "
                            + PARTS.replace("\n", "\r\n").length())
            + PARTS;
    private static final InetSocketAddress SOURCE = new InetSocketAddress("127.0.0.1", 5060);

    @Override
    protected List<byte[]> seeds() {
        return utf8(Stream.of(
                        INFO,
                        OK + "\n" + INFO,
                        COMPACT,
                        MULTIPART,
                        INFO.replace(": 4", ": 4000"),
                        INFO.replace(" SIP/2.0\n", " HTTP/1.1\n"))
                .map(text -> text.replace("\n", "\r\n"))
                .toArray(String[]::new));
    }

    @Override
    protected boolean check(byte[] input) {
        List<String> whole = read(input, Math.max(1, input.length));
        assertEquals(whole, read(input, 1 + input.length % 23));
        return !whole.isEmpty();
    }

    /** Returns, for each thing in the stream, all that the link would make of it. */
    private static List<String> read(byte[] stream, int pieceBytes) {
        EmbeddedChannel channel = new EmbeddedChannel(new Framer(MAX_BYTES));
        for (int at = 0; at < stream.length; at += pieceBytes) {
            try {
                channel.writeInbound(Unpooled.copiedBuffer(stream, at, Math.min(pieceBytes, stream.length - at)));
            } catch (DecoderException notSip) {
                // The rest is fed too: nothing after a fault may be taken for a message.
                assertInstanceOf(IOException.class, notSip.getCause());
            }
        }
        List<Object> found = List.copyOf(channel.inboundMessages());
        channel.finishAndReleaseAll();
        return found.stream().map(SipFuzzTest::describe).toList();
    }

    private static String describe(Object found) {
        if (found instanceof Framer.Malformed malformed) {
            return response(malformed.head(), malformed.status());
        }
        if (!(found instanceof SipMessage message)) {
            return found.toString();
        }
        assertTrue(message.content().length() < MAX_BYTES);
        String repeated =
                String.join("", message.from().text(), message.to().text(), message.callId(), message.branch())
                        + message.contact()
                        + message.recordRoutes();
        assertFalse(repeated.contains("\r") || repeated.contains("\n"), () -> Printable.quote(repeated));
        Body body = message.body();
        body.sdp()
                .map(new Sdp(SOURCE.getAddress())::answer)
                .ifPresent(answer -> assertTrue(
                        answer.lines().allMatch(line -> line.matches("[vosctm]=[ -~]+")),
                        () -> Printable.quote(answer)));
        return repeated
                + body
                + SessionTimer.isTooBrief(message.headers())
                + Outcome.of(message, null).retryAfterMillis()
                + response(message.head(), Status.OK);
    }

    private static String response(MessageHead head, String status) {
        String response = head.response(status, SOURCE, "own", "", "");
        long copied = Stream.of("From", "To", "Call-ID", "CSeq")
                .filter(head.headers()::has)
                .count();
        // The status, Content-Length and the blank line.
        assertEquals(
                3 + copied + head.headers().list("Via").size(),
                response.lines().count(),
                () -> Printable.quote(response));
        return response;
    }
}
