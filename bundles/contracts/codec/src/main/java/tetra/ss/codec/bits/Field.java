package tetra.ss.codec.bits;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * One line of an explanation. Immutable.
 *
 * @param offset where the field starts in the PDU
 * @param bits all the bits that it covers
 * @param meaning the value that the layout made of it, if it named one; for {@link Kind#TEXT}, the text
 * @param children the items of a list, or the fields of a group
 */
public record Field(Kind kind, String name, int offset, Bits bits, Optional<Object> meaning, List<Field> children) {
    /** What a field holds. */
    public enum Kind {
        NUMBER,
        BITS,
        TEXT,
        /** An O-, P- or M-bit, a length or a reserved bit: it follows from the other fields. */
        FRAMING,
        /** Its children are groups, one for each item, and framing. */
        LIST,
        GROUP
    }

    public Field {
        children = List.copyOf(children);
    }

    /** Returns the value of a {@link Kind#NUMBER} or {@link Kind#FRAMING} field. */
    public int number() {
        return bits.uint(0, bits.length());
    }

    /**
     * Returns the meaning in words, or an empty string if they add nothing. Text from a radio is returned as it came,
     * unescaped.
     */
    public String words() {
        return meaning.map(Field::inWords)
                .filter(words -> kind != Kind.NUMBER || !words.equals(Integer.toString(number())))
                .orElse("");
    }

    private static String inWords(Object value) {
        String text = value.toString();
        boolean bareConstant =
                value instanceof Enum<?> constant && constant.name().equals(text);
        return bareConstant ? text.toLowerCase(Locale.ROOT).replace('_', ' ') : text;
    }
}
