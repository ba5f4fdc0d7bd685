package tetra.ss.lab.radio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;

import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.cmce.element.UserData;

/** Text as short data: simple text messaging (TS 100 392-2, 29.5.2). */
public final class TextMessage {
    private static final int TYPE_4 = 3;
    private static final int PROTOCOL = 2;
    private static final int LATIN_1 = 1;
    private static final int UCS_2 = 26;

    private TextMessage() {}

    public static UserData of(String text) {
        boolean latin = ISO_8859_1.newEncoder().canEncode(text);
        BitWriter out = new BitWriter();
        out.uint(PROTOCOL, Byte.SIZE);
        out.uint(latin ? LATIN_1 : UCS_2, Byte.SIZE);
        for (byte octet : text.getBytes(latin ? ISO_8859_1 : UTF_16BE)) {
            out.uint(Byte.toUnsignedInt(octet), Byte.SIZE);
        }
        return new UserData(TYPE_4, out.toBits());
    }
}
