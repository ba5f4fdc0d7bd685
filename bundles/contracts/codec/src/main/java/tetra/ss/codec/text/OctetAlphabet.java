package tetra.ss.codec.text;

import java.util.Optional;
import tetra.ss.codec.bits.Alphabet;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;

/** A character set of one octet for each character. */
final class OctetAlphabet implements Alphabet {
    private final TextScheme scheme;
    private final String table;

    OctetAlphabet(TextScheme scheme, String table) {
        this.scheme = scheme;
        this.table = table;
    }

    @Override
    public Optional<String> decode(Bits bits) {
        char[] text = new char[bits.length() / Byte.SIZE];
        for (int i = 0; i < text.length; i++) {
            text[i] = table.charAt(bits.uint(i * Byte.SIZE, Byte.SIZE));
            if (text[i] == OctetTables.UNASSIGNED) {
                return Optional.empty();
            }
        }
        return Optional.of(new String(text));
    }

    @Override
    public Bits encode(String text) {
        BitWriter out = new BitWriter();
        for (int i = 0; i < text.length(); i++) {
            int octet = table.indexOf(text.charAt(i));
            if (octet < 0 || text.charAt(i) == OctetTables.UNASSIGNED) {
                throw Alphabets.lacks(scheme, text, i);
            }
            out.uint(octet, Byte.SIZE);
        }
        return out.toBits();
    }
}
