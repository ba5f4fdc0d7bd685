package tetra.ss.kit.state;

import java.io.ByteArrayOutputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import tetra.ss.api.store.StateFormats;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Empty;

/** How a value is kept: a format number, then its bytes. Name each number in the bundle's {@link StateFormats}. */
public final class Format<T> {
    /** Writes the bytes after the format number. */
    @FunctionalInterface
    public interface Writer<T> {
        void write(DataOutput out, T value) throws IOException;
    }

    /** By format number. */
    private final Map<Integer, Function<ByteBuffer, T>> readers;
    /** Writes the format number too. */
    private final Writer<T> writer;

    private Format(Map<Integer, Function<ByteBuffer, T>> readers, Writer<T> writer) {
        this.readers = Map.copyOf(readers);
        this.writer = writer;
    }

    /** Makes a format. Its reader takes all bytes after the format number, and throws if they are not sound. */
    public static <T> Format<T> of(int number, Function<ByteBuffer, T> reader, Writer<T> writer) {
        return new Format<>(Map.of(number, reader), (out, value) -> {
            out.write(number);
            writer.write(out, value);
        });
    }

    /** Keeps the bits of an element, filled up to whole bytes. */
    public static <T> Format<T> of(int number, Element<T> element) {
        return of(
                number,
                in -> element.decode(bits(in, in.remaining() * Byte.SIZE)),
                (out, value) -> out.write(element.encode(value).toBytes()));
    }

    /** Keeps any number of items, one after another. */
    public static <T> Format<List<T>> listOf(int number, Function<ByteBuffer, T> reader, Writer<T> writer) {
        Function<ByteBuffer, List<T>> readAll = in -> {
            List<T> items = new ArrayList<>();
            while (in.hasRemaining()) {
                items.add(reader.apply(in));
            }
            return items;
        };
        return of(number, readAll, (out, items) -> {
            for (T item : items) {
                writer.write(out, item);
            }
        });
    }

    /** The format of a table that only lists who or what is in it. */
    public static Format<Empty> empty(int number) {
        return of(number, in -> Empty.VALUE, (out, value) -> {});
    }

    /** Takes bits that were filled up to whole bytes. */
    public static Bits bits(ByteBuffer in, int length) {
        byte[] bytes = new byte[(length + Byte.SIZE - 1) / Byte.SIZE];
        in.get(bytes);
        return Bits.ofBytes(bytes, length);
    }

    /** Reads another format too, and writes it for the values that need it. The others can still be rolled back. */
    public Format<T> or(Format<T> newer, Predicate<T> needsIt) {
        Map<Integer, Function<ByteBuffer, T>> both = new HashMap<>(readers);
        both.putAll(newer.readers);
        return new Format<>(both, (out, value) -> (needsIt.test(value) ? newer : this).writer.write(out, value));
    }

    /** Throws {@link IllegalStateException} for a value that is damaged, or in a format that this version lacks. */
    public T read(String table, byte[] row) {
        ByteBuffer in = ByteBuffer.wrap(row);
        int number = in.hasRemaining() ? Byte.toUnsignedInt(in.get()) : -1;
        Function<ByteBuffer, T> reader = readers.get(number);
        if (reader == null) {
            throw new IllegalStateException("a row of " + table + " has format " + number + "; this version reads "
                    + readers.keySet().stream().sorted().map(String::valueOf).collect(Collectors.joining(" and ")));
        }
        try {
            T value = reader.apply(in);
            if (in.hasRemaining()) {
                throw new IllegalStateException("a row of " + table + " is too long");
            }
            return value;
        } catch (BufferUnderflowException | DecodeException | IllegalArgumentException e) {
            throw new IllegalStateException("a row of " + table + " is damaged", e);
        }
    }

    public byte[] write(T value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            writer.write(new DataOutputStream(bytes), value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
