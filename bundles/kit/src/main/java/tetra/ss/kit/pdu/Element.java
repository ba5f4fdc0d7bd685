package tetra.ss.kit.pdu;

import java.util.function.BiConsumer;
import java.util.function.Function;
import tetra.ss.codec.bits.BitReader;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;

/**
 * An information element: how one value is read and written. {@link Elements} has the usual ones. The constructor is the
 * way out for one that they cannot express.
 *
 * @param name its key in JSON and traces, or the prefix of its keys
 */
public record Element<T>(String name, Function<PduReader, T> reader, BiConsumer<BitWriter, T> writer) {
    /** Returns an element of several fields, whose keys stand among those of its PDU. */
    public static <T> Element<T> of(String name, Layout<T> layout) {
        return new Element<>(name, in -> layout.fields(new Fields.Reader<>(in)), (out, value) -> {
            Fields.Writer<T> fields = new Fields.Writer<>(out, value);
            layout.fields(fields);
            fields.endElement();
        });
    }

    public T read(PduReader in) {
        return reader.apply(in);
    }

    public void write(BitWriter out, T value) {
        writer.accept(out, value);
    }

    /** Returns the same bits as another type. A conversion refuses a value with an IllegalArgumentException. */
    public <U> Element<U> map(Function<T, U> afterReading, Function<U, T> beforeWriting) {
        return new Element<>(
                name, reader.andThen(afterReading), (out, value) -> write(out, beforeWriting.apply(value)));
    }

    /** Returns the same bits with their keys in an object of their own, for an element that a PDU has twice. */
    public Element<T> under(String key) {
        return new Element<>(key, in -> in.group(key, reader), writer);
    }

    /** Reads an element that stands alone, such as a migration profile. Bits after it are ignored. */
    public T decode(Bits bits) {
        return new BitReader(name, bits).read(reader);
    }

    public Bits encode(T value) {
        BitWriter out = new BitWriter();
        write(out, value);
        return out.toBits();
    }
}
