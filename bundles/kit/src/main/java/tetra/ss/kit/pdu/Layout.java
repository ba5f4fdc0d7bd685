package tetra.ss.kit.pdu;

/**
 * The table of a PDU or of a compound element: its fields in order, each with the accessor that gives its value.
 *
 * <pre>{@code
 * f -> new Inform(f.type1(NAME, Inform::name), f.type2(PRIORITY, Inform::priority))
 * }</pre>
 *
 * The same code runs to read and to write. Both ways each field returns its value, so a later field can depend on an
 * earlier one. It must do nothing else.
 */
@FunctionalInterface
public interface Layout<R> {
    R fields(Fields<R> f);

    /** Returns the table of a PDU that has one element. */
    static <T> Layout<T> of(Element<T> only) {
        return f -> f.type1(only, value -> value);
    }
}
