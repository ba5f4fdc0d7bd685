package tetra.ss.codec.text;

import java.util.Optional;
import tetra.ss.codec.bits.Alphabet;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;

/** The text coding schemes that TS 100 392-2, 29.5.4.1 defines. Codes 28 to 127 name no character set. */
public enum TextScheme implements Coded, Alphabet {
    /** Plain consecutive septets, as EN 300 392-9, 8.4.2 counts them; not the octet packing of short data. */
    GSM_7_BIT(0, "GSM 7 bit"),
    LATIN_1(1, "ISO-8859-1"),
    LATIN_2(2, "ISO-8859-2"),
    LATIN_3(3, "ISO-8859-3"),
    LATIN_4(4, "ISO-8859-4"),
    CYRILLIC(5, "ISO-8859-5"),
    ARABIC(6, "ISO-8859-6"),
    GREEK(7, "ISO-8859-7"),
    HEBREW(8, "ISO-8859-8"),
    LATIN_5(9, "ISO-8859-9"),
    LATIN_6(10, "ISO-8859-10"),
    LATIN_7(11, "ISO-8859-13"),
    LATIN_8(12, "ISO-8859-14"),
    LATIN_9(13, "ISO-8859-15"),
    CP_437(14, "CP437"),
    CP_737(15, "CP737"),
    CP_850(16, "CP850"),
    CP_852(17, "CP852"),
    CP_855(18, "CP855"),
    CP_857(19, "CP857"),
    CP_860(20, "CP860"),
    CP_861(21, "CP861"),
    CP_863(22, "CP863"),
    CP_865(23, "CP865"),
    CP_866(24, "CP866"),
    CP_869(25, "CP869"),
    UTF_16(26, "UTF-16BE"),
    VISCII(27, "VISCII");

    public static final int WIDTH = 7;
    public static final CodeTable<TextScheme> TABLE = CodeTable.of(TextScheme.class, WIDTH);

    private final int code;
    private final String charsetName;

    TextScheme(int code, String charsetName) {
        this.code = code;
        this.charsetName = charsetName;
    }

    public static Optional<TextScheme> of(int code) {
        return TABLE.find(code);
    }

    /** Returns the scheme to send a text in: Latin-1 if it fits, else UTF-16. */
    public static TextScheme suiting(String text) {
        return text.chars().allMatch(unit -> unit <= 0xFF) ? LATIN_1 : UTF_16;
    }

    @Override
    public int code() {
        return code;
    }

    /** Returns the bits per character. A GSM extension character and a UTF-16 surrogate pair count as two. */
    public int characterWidth() {
        return switch (this) {
            case GSM_7_BIT -> GsmAlphabet.WIDTH;
            case UTF_16 -> Character.SIZE;
            default -> Byte.SIZE;
        };
    }

    @Override
    public Optional<String> decode(Bits bits) {
        return bits.length() % characterWidth() == 0 ? Alphabets.of(this).decode(bits) : Optional.empty();
    }

    @Override
    public Bits encode(String text) {
        return Alphabets.of(this).encode(text);
    }

    /** Returns the usual name of the character set. */
    @Override
    public String toString() {
        return charsetName;
    }
}
