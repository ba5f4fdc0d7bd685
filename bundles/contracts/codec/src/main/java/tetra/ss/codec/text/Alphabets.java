package tetra.ss.codec.text;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import tetra.ss.codec.bits.Alphabet;
import tetra.ss.codec.bits.Bits;

/** Finds the alphabet of a coding scheme, building each on first use. */
final class Alphabets {
    /** Stands for a scheme that names no character set: only the empty string can be read or written in it. */
    static final Alphabet UNKNOWN = new Alphabet() {
        @Override
        public Optional<String> decode(Bits bits) {
            return bits.isEmpty() ? Optional.of("") : Optional.empty();
        }

        @Override
        public Bits encode(String text) {
            if (!text.isEmpty()) {
                throw new IllegalArgumentException("the text coding scheme names no known character set");
            }
            return Bits.EMPTY;
        }
    };

    private static final Map<TextScheme, Alphabet> BUILT = new ConcurrentHashMap<>();

    private Alphabets() {}

    static Alphabet of(TextScheme scheme) {
        return BUILT.computeIfAbsent(scheme, Alphabets::build);
    }

    /** Returns the alphabet for a code as received. */
    static Alphabet ofCode(int code) {
        Optional<TextScheme> scheme = TextScheme.of(code);
        return scheme.isPresent() ? scheme.get() : UNKNOWN;
    }

    static IllegalArgumentException lacks(TextScheme scheme, String text, int index) {
        return new IllegalArgumentException("%s has no character U+%04X".formatted(scheme, text.codePointAt(index)));
    }

    private static Alphabet build(TextScheme scheme) {
        return switch (scheme) {
            case GSM_7_BIT -> new GsmAlphabet();
            case UTF_16 -> new Utf16Alphabet();
            default -> new OctetAlphabet(scheme, OctetTables.of(scheme));
        };
    }
}
