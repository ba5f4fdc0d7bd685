package tetra.ss.codec.ss;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.bits.Widths;

/**
 * The layout of a list that a "number of XX" element precedes (EN 300 392-9, 8.3.3). A PDU keeps one in a constant.
 * Immutable.
 *
 * @param countField the name of the number
 * @param listField the name of the list
 * @param min the fewest elements that the PDU allows
 * @param max the most, which may be less than the width could hold
 */
public record NumberOf(String countField, String listField, int width, int min, int max) {
    public NumberOf {
        Widths.require(max, width, "max");
        if (min < 0 || min > max) {
            throw new IllegalArgumentException("min must be 0 to " + max + ", not " + min);
        }
    }

    /** Allows every number that the width can hold, and names it {@code number_of_} and the list's name. */
    public static NumberOf of(String listField, int width) {
        return new NumberOf("number_of_" + listField, listField, width, 0, (1 << width) - 1);
    }

    public <T> List<T> read(PduReader in, Function<PduReader, T> element) {
        int count = in.count(countField, width, listField);
        if (count < min || count > max) {
            throw in.invalid(countField, outOfRange(count));
        }
        return in.list(listField, count, element);
    }

    /**
     * Returns an immutable copy of the elements, or throws {@link IllegalArgumentException} if their number is wrong.
     */
    public <T> List<T> require(List<T> elements) {
        if (elements.size() < min || elements.size() > max) {
            throw new IllegalArgumentException(countField + " " + outOfRange(elements.size()));
        }
        return List.copyOf(elements);
    }

    public <T> void write(BitWriter out, List<T> elements, BiConsumer<BitWriter, T> element) {
        out.uint(require(elements).size(), width);
        for (T each : elements) {
            element.accept(out, each);
        }
    }

    private String outOfRange(int count) {
        return "must be " + min + " to " + max + ", not " + count;
    }
}
