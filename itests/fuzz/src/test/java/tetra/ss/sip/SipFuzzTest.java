package tetra.ss.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.DecoderException;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tetra.ss.codec.text.Printable;
import tetra.ss.fuzz.ParserFuzz;

/** A stream gives the same messages however it is cut, and no peer can add a line to what we send or print. */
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

    @Override
    protected List<byte[]> seeds() {
        return utf8(Stream.of(
                        INFO,
                        OK + "\n" + INFO,
                        COMPACT,
                        INFO.replace(": 4", ": 4000"),
                        INFO.replace(" SIP/2.0\n", " HTTP/1.1\n"))
                .map(text -> text.replace("\n", "\r\n"))
                .toArray(String[]::new));
    }

    @Override
    protected boolean check(byte[] input) {
        List<Object> whole = silently(() -> frame(input, Math.max(1, input.length)));
        assertEquals(whole, frame(input, 1 + input.length % 23));
        for (Object found : whole) {
            if (found instanceof Framer.Message message) {
                assertEquals(message.head().contentLength(), message.body().remaining());
                assertTrue(message.body().remaining() < MAX_BYTES);
                checkRepeatable(message.head());
            } else {
                checkRepeatable(((Framer.TooLarge) found).head());
            }
        }
        return !whole.isEmpty();
    }

    private static <T> T silently(Supplier<T> work) {
        PrintStream standard = System.err;
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        System.setErr(new PrintStream(printed, true, UTF_8));
        T result;
        try {
            result = work.get();
        } finally {
            System.setErr(standard);
        }
        assertFalse(printed.toString(UTF_8).contains("\tat "), "a stack trace was printed");
        return result;
    }

    private static void checkRepeatable(Head head) {
        String repeated = String.join(
                "",
                head.from().tag(),
                head.to().tag(),
                head.from().header(),
                head.to().header(),
                head.contact(),
                head.callId());
        assertFalse(repeated.contains("\r") || repeated.contains("\n"), () -> Printable.quote(repeated));
        if (head.status() == 0) {
            String response = new String(head.response("200 OK", "own", ""), ISO_8859_1);
            // Status, From, To, Call-ID, CSeq, Content-Length and the blank line.
            assertEquals(7 + head.vias().size(), response.lines().count(), () -> Printable.quote(response));
        }
    }

    private static List<Object> frame(byte[] stream, int pieceBytes) {
        EmbeddedChannel channel = new EmbeddedChannel(new Framer(MAX_BYTES));
        for (int at = 0; at < stream.length; at += pieceBytes) {
            try {
                channel.writeInbound(Unpooled.copiedBuffer(stream, at, Math.min(pieceBytes, stream.length - at)));
            } catch (DecoderException expected) {
                // The rest is fed too: nothing after a fault may be taken for a message.
            }
        }
        List<Object> found = List.copyOf(channel.inboundMessages());
        channel.finishAndReleaseAll();
        return found;
    }
}
