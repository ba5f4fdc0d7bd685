package tetra.ss.core.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.listening.Access;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;

/** Writes one part of core's state. {@link StateReader} has a method of the same name for each of these. */
public final class StateWriter {
    /** A nearly full heap may have no room for one large array. */
    private static final int PIECE_BYTES = 64 << 10;

    private final List<byte[]> pieces = new ArrayList<>();
    private final Map<String, Integer> names = new HashMap<>();
    private byte[] bytes = new byte[PIECE_BYTES];
    private int length;

    public StateWriter(int format, SwitchClock clock) {
        number(format);
        number(clock.elapsedMillis());
        number(clock.now().toEpochMilli());
    }

    /** Seven bits to an octet, lowest first. */
    public void number(long value) {
        long left = value;
        for (; left >>> 7 != 0; left >>>= 7) {
            octet((int) left | 0x80);
        }
        octet((int) left);
    }

    public void flag(boolean value) {
        octet(value ? 1 : 0);
    }

    /** Writes a reading of {@link SwitchClock#elapsedMillis}, past or future. */
    public void moment(long elapsedMillis) {
        number(elapsedMillis);
    }

    public void bytes(byte[] value) {
        number(value.length);
        for (byte each : value) {
            octet(each);
        }
    }

    public void text(String value) {
        bytes(value.getBytes(UTF_8));
    }

    /** Writes a text that recurs: in full once, and then as a number. */
    public void name(String value) {
        Integer known = names.putIfAbsent(value, names.size());
        number(known == null ? names.size() - 1 : known);
        if (known == null) {
            text(value);
        }
    }

    /** By name, so that a later release may add constants anywhere. */
    public void constant(Enum<?> value) {
        name(value.name());
    }

    public void identity(Tsi value) {
        number(value.packed());
    }

    public void network(Mni value) {
        number(value.packed());
    }

    public void user(Requester value) {
        identity(value.identity());
        constant(value.securityClass());
        constant(value.authentication());
    }

    public void access(Access value) {
        user(value.asker());
        name(value.permission().name());
        identity(value.listener());
        identity(value.target());
    }

    public void pdu(SsPdu value) {
        bytes(value.bits().toBytes());
        number(value.bits().length());
    }

    public <T> void optional(Optional<T> value, Consumer<T> write) {
        flag(value.isPresent());
        value.ifPresent(write);
    }

    public <T> void list(Collection<T> values, Consumer<T> write) {
        number(values.size());
        values.forEach(write);
    }

    public <K, V> void map(Map<K, V> values, BiConsumer<K, V> write) {
        number(values.size());
        values.forEach(write);
    }

    /** Returns what was written. Call it once. */
    public List<byte[]> finish() {
        pieces.add(Arrays.copyOf(bytes, length));
        return pieces;
    }

    private void octet(int value) {
        if (length == PIECE_BYTES) {
            pieces.add(bytes);
            bytes = new byte[PIECE_BYTES];
            length = 0;
        }
        bytes[length++] = (byte) value;
    }
}
