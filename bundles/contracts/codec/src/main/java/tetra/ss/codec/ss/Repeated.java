package tetra.ss.codec.ss;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.PduReader;

/**
 * Elements under a range type (EN 300 392-9, 8.3.1): a list of up to 14, or the two bounds of a range. The bounds are
 * kept as sent; whether they make a range is for the service to judge. Immutable.
 */
public record Repeated<T>(boolean isRange, List<T> elements) {
    public static final int MAX_LIST = 14;

    private static final int WIDTH = 4;
    private static final int RANGE = 15;

    public Repeated {
        elements = List.copyOf(elements);
        if (isRange && elements.size() != 2) {
            throw new IllegalArgumentException("a range has 2 bounds, not " + elements.size());
        }
        if (elements.size() > MAX_LIST) {
            throw new IllegalArgumentException("a list has at most " + MAX_LIST + " elements, not " + elements.size());
        }
    }

    public static <T> Repeated<T> list(List<T> elements) {
        return new Repeated<>(false, elements);
    }

    public static <T> Repeated<T> range(T low, T high) {
        return new Repeated<>(true, List.of(low, high));
    }

    /** Reads the field {@code range_type} and the list {@code field}. */
    public static <T> Repeated<T> read(PduReader in, String field, Function<PduReader, T> element) {
        int rangeType = in.count("range_type", WIDTH, field);
        boolean isRange = rangeType == RANGE;
        in.meaning(isRange ? "range: lower and upper bound" : "list");
        return new Repeated<>(isRange, in.list(field, isRange ? 2 : rangeType, element));
    }

    /**
     * Reads as many elements as a damaged PDU still has, for its refusal to repeat.
     *
     * @param rest reads whatever follows the element in each repeated set
     */
    public static <T> Repeated<T> salvage(
            PduReader in, String field, Function<PduReader, T> element, Consumer<PduReader> rest) {
        List<T> found = new ArrayList<>();
        try {
            return read(in, field, item -> {
                T value = element.apply(item);
                found.add(value);
                rest.accept(item);
                return value;
            });
        } catch (DecodeException cut) {
            return list(found);
        }
    }

    /** Returns the code of table 8. */
    public int rangeType() {
        return isRange ? RANGE : elements.size();
    }

    public <U> Repeated<U> map(Function<? super T, ? extends U> change) {
        return new Repeated<>(isRange, elements.stream().<U>map(change).toList());
    }

    public void write(BitWriter out, BiConsumer<BitWriter, T> element) {
        out.uint(rangeType(), WIDTH);
        for (T each : elements) {
            element.accept(out, each);
        }
    }
}
