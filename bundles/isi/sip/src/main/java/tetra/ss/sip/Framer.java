package tetra.ss.sip;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cuts a stream into SIP messages (RFC 3261, 18.3), however it arrives. After one fault it reads no more. */
final class Framer extends ByteToMessageDecoder {
    private static final int BLANK_LINE = 0x0D0A0D0A;

    /** A whole message. */
    record Message(Head head, ByteBuffer body) {}

    /** A message that passes the limit. Its body is not read. */
    record TooLarge(Head head) {}

    private final HeadReader reader = new HeadReader();
    private final int mostBytes;
    private @Nullable Head head;
    private int searched;
    private int lastFour;
    private boolean broken;

    Framer(int mostBytes) {
        this.mostBytes = mostBytes;
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) throws IOException {
        if (broken) {
            in.skipBytes(in.readableBytes());
            return;
        }
        if (head == null) {
            broken = true;
            broken = !readHead(in, out);
        }
        if (head != null && in.readableBytes() >= head.contentLength()) {
            out.add(new Message(head, ByteBuffer.wrap(take(in, head.contentLength()))));
            head = null;
        }
    }

    /** Returns false if the stream cannot be followed any further. */
    private boolean readHead(ByteBuf in, List<Object> out) throws IOException {
        // RFC 3261, 7.5: line ends may come between messages.
        while (searched == 0 && in.isReadable() && Character.isWhitespace(in.getByte(in.readerIndex()))) {
            in.skipBytes(1);
        }
        int visible = Math.min(in.readableBytes(), mostBytes);
        int end = in.forEachByte(in.readerIndex() + searched, visible - searched, this::isBeforeBlankLine);
        if (end < 0) {
            if (in.readableBytes() > mostBytes) {
                throw new IOException("the headers are longer than " + mostBytes + " bytes");
            }
            searched = visible;
            return true;
        }
        int length = end + 1 - in.readerIndex();
        searched = 0;
        lastFour = 0;
        Head found = reader.read(take(in, length));
        if (found.contentLength() > mostBytes - length) {
            out.add(new TooLarge(found));
            return false;
        }
        head = found;
        return true;
    }

    private boolean isBeforeBlankLine(byte octet) {
        lastFour = lastFour << Byte.SIZE | Byte.toUnsignedInt(octet);
        return lastFour != BLANK_LINE;
    }

    private static byte[] take(ByteBuf in, int length) {
        byte[] octets = new byte[length];
        in.readBytes(octets);
        return octets;
    }
}
