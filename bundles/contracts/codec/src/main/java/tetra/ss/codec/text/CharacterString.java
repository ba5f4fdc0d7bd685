package tetra.ss.codec.text;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import tetra.ss.codec.bits.Alphabet;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.bits.Widths;

/**
 * A character string (EN 300 392-9, table 15), exactly as it was or will be sent. Each service says how wide its length
 * field is. Immutable.
 *
 * @param scheme the code of the text coding scheme, known or not
 */
public record CharacterString(int scheme, Bits characters) {
    public CharacterString {
        Widths.require(scheme, TextScheme.WIDTH, "text coding scheme");
        requireNonNull(characters, "characters");
    }

    /** Codes a text in Latin-1 if it fits, else in UTF-16. */
    public static CharacterString of(String text) {
        return of(TextScheme.suiting(text), text);
    }

    /** Codes a text, or throws {@link IllegalArgumentException} naming a character that the scheme lacks. */
    public static CharacterString of(TextScheme scheme, String text) {
        return new CharacterString(scheme.code(), scheme.encode(text));
    }

    /** Reads the fields {@code text_coding_scheme} and {@code field}. */
    public static CharacterString read(PduReader in, String field, int lengthWidth) {
        int scheme = in.uint("text_coding_scheme", TextScheme.WIDTH);
        Alphabet alphabet = Alphabets.ofCode(scheme);
        in.meaning(alphabet instanceof TextScheme ? alphabet : "no known character set");
        return new CharacterString(scheme, in.text(field, lengthWidth, 1, alphabet));
    }

    /** Returns the text; nothing if the scheme is unknown or the bits are not text in it. No bits are "". */
    public Optional<String> text() {
        return Alphabets.ofCode(scheme).decode(characters);
    }

    /** Writes the string, or throws {@link IllegalArgumentException} if its length does not fit the length field. */
    public void write(BitWriter out, int lengthWidth) {
        Widths.require(characters.length(), lengthWidth, "character string length in bits");
        out.uint(scheme, TextScheme.WIDTH).sized(characters, lengthWidth);
    }
}
