package tetra.ss.codec.text;

import java.util.List;
import java.util.Optional;
import tetra.ss.codec.bits.Alphabet;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;

/** The GSM default alphabet and its extension table (3GPP TS 23.038), as consecutive septets. */
final class GsmAlphabet implements Alphabet {
    static final int WIDTH = 7;

    private static final int ESCAPE = 0x1B;
    private static final String BASIC = "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞ\033ÆæßÉ"
            + " !\"#¤%&'()*+,-./0123456789:;<=>?"
            + "¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§"
            + "¿abcdefghijklmnopqrstuvwxyzäöñüà";
    private static final String EXTENDED = "\f^{}\\[~]|€";
    private static final List<Integer> EXTENDED_SEPTETS =
            List.of(0x0A, 0x14, 0x28, 0x29, 0x2F, 0x3C, 0x3D, 0x3E, 0x40, 0x65);

    @Override
    public Optional<String> decode(Bits bits) {
        StringBuilder text = new StringBuilder();
        boolean escaped = false;
        for (int offset = 0; offset < bits.length(); offset += WIDTH) {
            int septet = bits.uint(offset, WIDTH);
            if (escaped) {
                int index = EXTENDED_SEPTETS.indexOf(septet);
                if (index < 0) {
                    return Optional.empty();
                }
                text.append(EXTENDED.charAt(index));
            } else if (septet != ESCAPE) {
                text.append(BASIC.charAt(septet));
            }
            escaped = septet == ESCAPE;
        }
        return escaped ? Optional.empty() : Optional.of(text.toString());
    }

    @Override
    public Bits encode(String text) {
        BitWriter out = new BitWriter();
        for (int i = 0; i < text.length(); i++) {
            int basic = BASIC.indexOf(text.charAt(i));
            int extended = EXTENDED.indexOf(text.charAt(i));
            if (extended >= 0) {
                out.uint(ESCAPE, WIDTH).uint(EXTENDED_SEPTETS.get(extended), WIDTH);
            } else if (basic >= 0 && basic != ESCAPE) {
                out.uint(basic, WIDTH);
            } else {
                throw Alphabets.lacks(TextScheme.GSM_7_BIT, text, i);
            }
        }
        return out.toBits();
    }
}
