package tetra.ss.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a stream into {@link SipMessage}, {@link Malformed} and {@link Ping} (RFC 3261, 18.3), however it arrives. Once it
 * cannot tell where a message ends, it reads no more.
 */
final class Framer extends ByteToMessageDecoder {
    private static final int BLANK_LINE = 0x0D0A0D0A;

    /** @param endsStream whether the next message cannot be found */
    record Malformed(MessageHead head, String status, boolean endsStream) {}

    /** Two line ends between messages (RFC 5626, 4.4.1). */
    record Ping() {}

    private final MessageParser parser = new MessageParser();
    private final int maxBytes;
    private @Nullable MessageHead head;
    private int contentLength;
    private int searched;
    private int lastFour;
    private boolean isBroken;

    Framer(int maxBytes) {
        this.maxBytes = maxBytes;
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) throws IOException {
        if (isBroken) {
            in.skipBytes(in.readableBytes());
            return;
        }
        if (head == null) {
            // It stays set if the head throws.
            isBroken = true;
            isBroken = !readHead(in, out);
        }
        if (head != null && in.readableBytes() >= contentLength) {
            try {
                out.add(parser.parse(head, in.readString(contentLength, ISO_8859_1)));
            } catch (MalformedException e) {
                out.add(new Malformed(head, e.status(), false));
            }
            head = null;
        }
    }

    /** Returns false if the stream cannot be followed any further. */
    private boolean readHead(ByteBuf in, List<Object> out) throws IOException {
        // RFC 3261, 7.5: line ends may come between messages.
        while (searched == 0 && in.isReadable() && Character.isWhitespace(in.getByte(in.readerIndex()))) {
            if (!isBeforeBlankLine(in.readByte())) {
                lastFour = 0;
                out.add(new Ping());
                return true;
            }
        }
        int visible = Math.min(in.readableBytes(), maxBytes);
        int end = in.forEachByte(in.readerIndex() + searched, visible - searched, this::isBeforeBlankLine);
        if (end < 0) {
            if (in.readableBytes() > maxBytes) {
                throw new IOException("the headers are longer than " + maxBytes + " bytes");
            }
            searched = visible;
            return true;
        }
        int length = end + 1 - in.readerIndex();
        searched = 0;
        lastFour = 0;
        MessageHead found = MessageHead.parse(in.readString(length, ISO_8859_1));
        try {
            contentLength = contentLength(found, maxBytes - length);
        } catch (MalformedException e) {
            out.add(new Malformed(found, e.status(), true));
            return false;
        }
        head = found;
        return true;
    }

    private static int contentLength(MessageHead head, int room) throws MalformedException {
        long length = HeaderValue.number(head.headers().required("Content-Length"))
                .orElseThrow(() -> MalformedException.bad("Content-Length"));
        if (length > room) {
            throw new MalformedException(Status.TOO_LARGE);
        }
        return (int) length;
    }

    private boolean isBeforeBlankLine(byte octet) {
        lastFour = lastFour << Byte.SIZE | Byte.toUnsignedInt(octet);
        return lastFour != BLANK_LINE;
    }
}
