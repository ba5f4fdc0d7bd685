package tetra.ss.codec.text;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.bits.Widths;

/**
 * A mnemonic name (EN 300 392-9, table 17). It holds exactly what a radio sent, so that a service can echo a name that
 * it refuses; {@link #flaw()} says whether it is fit to be kept. The {@code of} methods make only sound names.
 * Immutable.
 *
 * @param scheme the code of the text coding scheme, known or not
 * @param characters at most 255 bits
 */
public record MnemonicName(int scheme, Bits characters) {
    public static final int MAX_CHARACTERS = 15;
    public static final MnemonicName NONE = new MnemonicName(TextScheme.LATIN_1.code(), Bits.EMPTY);

    private static final int LENGTH_WIDTH = 8;

    /** Why a name that was received is not a proper one. */
    public enum Flaw {
        UNSUPPORTED_SCHEME,
        TOO_LONG,
        MALFORMED
    }

    public MnemonicName {
        Widths.require(scheme, TextScheme.WIDTH, "text coding scheme");
        Widths.require(characters.length(), LENGTH_WIDTH, "name length in bits");
    }

    /** Codes a name in Latin-1 if it fits, else in UTF-16, and refuses it as {@link #of(TextScheme, String)} does. */
    public static MnemonicName of(String text) {
        return of(TextScheme.suiting(text), text);
    }

    /**
     * Codes a name.
     *
     * @throws IllegalArgumentException if the scheme lacks a character, or there are more than 15 of its code units
     */
    public static MnemonicName of(TextScheme scheme, String text) {
        requireShort(text.length());
        Bits characters = scheme.encode(text);
        requireShort(characters.length() / scheme.characterWidth());
        return new MnemonicName(scheme.code(), characters);
    }

    /** Reads the fields {@code text_coding_scheme} and {@code mnemonic}. */
    public static MnemonicName read(PduReader in) {
        CharacterString string = CharacterString.read(in, "mnemonic", LENGTH_WIDTH);
        return new MnemonicName(string.scheme(), string.characters());
    }

    public boolean isEmpty() {
        return characters.isEmpty();
    }

    /** Returns the text; nothing if the scheme is unknown or the bits are not text in it. An empty name is "". */
    public Optional<String> text() {
        return Alphabets.ofCode(scheme).decode(characters);
    }

    /** Returns the first flaw, in the order of {@link Flaw}. An empty name has none, whatever its scheme. */
    public Optional<Flaw> flaw() {
        if (isEmpty()) {
            return Optional.empty();
        }
        Optional<TextScheme> known = TextScheme.of(scheme);
        if (known.isEmpty()) {
            return Optional.of(Flaw.UNSUPPORTED_SCHEME);
        }
        if (characters.length() / known.get().characterWidth() > MAX_CHARACTERS) {
            return Optional.of(Flaw.TOO_LONG);
        }
        return text().isPresent() ? Optional.empty() : Optional.of(Flaw.MALFORMED);
    }

    public void write(BitWriter out) {
        out.uint(scheme, TextScheme.WIDTH).sized(characters, LENGTH_WIDTH);
    }

    /** Returns the name quoted and escaped, so that it is safe in a log. */
    @Override
    public String toString() {
        return text().map(Printable::quote).orElseGet(() -> "scheme " + scheme + ", bits " + characters);
    }

    private static void requireShort(int characters) {
        if (characters > MAX_CHARACTERS) {
            throw new IllegalArgumentException(
                    "a name has at most " + MAX_CHARACTERS + " characters, not " + characters);
        }
    }
}
