package tetra.ss.kit.state;

import java.io.ByteArrayOutputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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

    private record Version<T>(int number, Predicate<T> chosen, Function<ByteBuffer, T> reader, Writer<T> writer) {}

    /** The newest first. */
    private final List<Version<T>> versions;

    private Format(List<Version<T>> versions) {
        this.versions = versions;
    }

    /** Makes a format. Its reader takes all bytes after the format number, and throws if they are not sound. */
    public static <T> Format<T> of(int number, Function<ByteBuffer, T> reader, Writer<T> writer) {
        return new Format<>(List.of(new Version<>(number, value -> true, reader, writer)));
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
        return of(
                number,
                in -> {
                    List<T> items = new ArrayList<>();
                    while (in.hasRemaining()) {
                        items.add(reader.apply(in));
                    }
                    return items;
                },
                (out, items) -> {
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
        Stream<Version<T>> added = newer.versions.stream()
                .map(each -> new Version<>(each.number, each.chosen.and(needsIt), each.reader, each.writer));
        return new Format<>(Stream.concat(added, versions.stream()).toList());
    }

    /** Throws {@link IllegalStateException} for a value that is damaged, or in a format that this version lacks. */
    public T read(String table, byte[] value) {
        int number = value.length == 0 ? -1 : Byte.toUnsignedInt(value[0]);
        for (Version<T> version : versions) {
            if (version.number == number) {
                return read(table, version, ByteBuffer.wrap(value, 1, value.length - 1));
            }
        }
        throw new IllegalStateException("a row of " + table + " has format " + number + "; this version reads "
                + versions.stream().map(each -> Integer.toString(each.number)).collect(Collectors.joining(" and ")));
    }

    public byte[] write(T value) {
        Version<T> version = versions.stream()
                .filter(each -> each.chosen.test(value))
                .findFirst()
                .orElseThrow();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.write(version.number);
        try {
            version.writer.write(new DataOutputStream(bytes), value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private static <T> T read(String table, Version<T> version, ByteBuffer in) {
        T value;
        try {
            value = version.reader.apply(in);
        } catch (BufferUnderflowException | DecodeException | IllegalArgumentException e) {
            throw new IllegalStateException("a row of " + table + " is damaged", e);
        }
        if (in.hasRemaining()) {
            throw new IllegalStateException("a row of " + table + " is too long");
        }
        return value;
    }
}
