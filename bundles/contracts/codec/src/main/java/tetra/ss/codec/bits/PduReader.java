package tetra.ss.codec.bits;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The source that a layout reads its fields from, in table order. A layout is written once, as {@code static X
 * read(PduReader in)}, and then serves to decode bits ({@link BitReader}), to explain them ({@link ExplainingReader})
 * and to build a PDU from JSON.
 *
 * <p>Field names are snake_case and are the JSON keys, so they must be unique within one group or list item. Every
 * method throws {@link DecodeException} if its field cannot be read. A reader serves one PDU on one thread.
 */
@ProviderType
public interface PduReader {
    /** Reads an unsigned number of up to 31 bits. */
    default int uint(String field, int width) {
        return uint(field, "", width);
    }

    /** Reads the field named {@code prefix + suffix}; the name is only put together if it is needed. */
    int uint(String prefix, String suffix, int width);

    /** Reads one bit. */
    default boolean flag(String field) {
        return uint(field, 1) == 1;
    }

    /** Reads a code point; a reserved one is an error. */
    default <E extends Enum<E> & Coded> E code(String field, CodeTable<E> table) {
        int code = uint(field, table.width());
        E value = ((CodeArray<E>) table).byCode()[code];
        if (value == null) {
            throw invalid(field, "value " + code + " is reserved");
        }
        return meaning(value);
    }

    /** Reads raw bits of a known width. */
    Bits bits(String field, int width);

    /** Reads a length indicator that counts bits, then that many raw bits. */
    Bits sized(String field, int lengthWidth);

    /** Reads all that is left as raw bits. */
    Bits rest(String field);

    /**
     * Reads a length indicator that counts units of {@code unitWidth} bits, then the characters. JSON holds the text
     * under {@code field} or, if the bits are not text in the alphabet, the bits under {@code field + "_bits"}.
     */
    Bits text(String field, int lengthWidth, int unitWidth, Alphabet alphabet);

    /** Passes over bits that carry no information, whatever their value. */
    void reserved(int width);

    /** Reads the number that governs the list {@code listField}. JSON may leave it out: it is then the list's size. */
    default int count(String field, int width, String listField) {
        return uint(field, width);
    }

    /** Reads {@code count} items. In JSON, an item whose only field has the list's name is a bare value. */
    <T> List<T> list(String field, int count, Function<PduReader, T> item);

    /** Reads a nested element, whose field names are its own. */
    <T> T group(String field, Function<PduReader, T> element);

    /** Reads the O-bit. One that is missing at the very end reads as false. JSON always answers true. */
    boolean optionals();

    /** Tells whether no bits are left. A reader of anything but bits says no. */
    default boolean isAtEnd() {
        return false;
    }

    /**
     * Reads a P-bit or a "present" flag. JSON answers whether it has the key {@code field}, or an address or a text of
     * that name.
     */
    default boolean present(String field) {
        return present(field, "");
    }

    /** Reads the P-bit or "present" flag of the field named {@code prefix + suffix}. */
    boolean present(String prefix, String suffix);

    /** Reads a type 2 element: if the O-bit was set, its P-bit and then, if that is set, the element. */
    default <T> Optional<T> optional(boolean oBit, String field, Function<PduReader, T> element) {
        return oBit && present(field) ? Optional.of(element.apply(this)) : Optional.empty();
    }

    /** Closes a PDU that has only type 1 elements: reads its O-bit, then goes on as {@link #endOptionals}. */
    default void end() {
        endOptionals(optionals());
    }

    /** Closes a PDU after its type 2 elements: skips any type 3 and 4 elements and refuses trailing bits. */
    default void endOptionals(boolean oBit) {
        endWithElements(oBit);
    }

    /** Closes a PDU as {@link #endOptionals} does, but returns its type 3 and 4 elements, in the order received. */
    List<Type3Element> endWithElements(boolean oBit);

    /** Returns the value, noting it as what the field just read means. Only an explanation looks at it. */
    default <T> T meaning(T value) {
        return value;
    }

    /** Gives the PDU's name to later errors, once its type is known. */
    void name(String pdu);

    /** Returns an error for the caller to throw, placed at the field just read. */
    DecodeException invalid(String field, String problem);

    /** Runs a layout, turning the {@link IllegalArgumentException} of a constructor into a {@link DecodeException}. */
    default <T> T read(Function<PduReader, T> layout) {
        try {
            return layout.apply(this);
        } catch (IllegalArgumentException e) {
            DecodeException failure = invalid("contents", String.valueOf(e.getMessage()));
            failure.initCause(e);
            throw failure;
        }
    }
}
