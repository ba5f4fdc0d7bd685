package tetra.ss.core.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.listening.Access;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;

/** Reads what {@link StateWriter} wrote. Damaged data gives a {@link RuntimeException}. */
public final class StateReader {
    private final List<String> names = new ArrayList<>();
    private final Map<Mni, Mni> networks = new HashMap<>();
    private final Iterator<byte[]> pieces;
    private final int format;
    private final long shiftMillis;
    private ByteBuffer in = ByteBuffer.allocate(0);
    private long remaining;

    /** @param sameClock false if the clock may count from another moment than the writer's did */
    public StateReader(List<byte[]> written, SwitchClock clock, boolean sameClock) {
        pieces = written.iterator();
        remaining = written.stream().mapToLong(piece -> piece.length).sum();
        format = integer();
        long writtenAt = number();
        long sinceThen = Math.max(0, clock.now().toEpochMilli() - number());
        shiftMillis = sameClock ? 0 : clock.elapsedMillis() - sinceThen - writtenAt;
    }

    /** Returns the format in which the part was written. */
    public int format() {
        return format;
    }

    public long number() {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            byte octet = octet();
            value |= (long) (octet & 0x7F) << shift;
            if (octet >= 0) {
                return value;
            }
        }
    }

    public int integer() {
        return Math.toIntExact(number());
    }

    public boolean flag() {
        return octet() != 0;
    }

    public long moment() {
        return number() + shiftMillis;
    }

    public byte[] bytes() {
        byte[] value = new byte[count()];
        for (int at = 0; at < value.length; at++) {
            value[at] = octet();
        }
        return value;
    }

    public String text() {
        return new String(bytes(), UTF_8);
    }

    public String name() {
        int index = integer();
        if (index == names.size()) {
            names.add(text());
        }
        return names.get(index);
    }

    public <E extends Enum<E>> E constant(Class<E> type) {
        return Enum.valueOf(type, name());
    }

    public Tsi identity() {
        Tsi read = Tsi.unpack(number());
        // A network for each of a million identities would not fit where the predecessor's tables did.
        return networks.computeIfAbsent(read.mni(), first -> first).tsi(read.ssi());
    }

    public Mni network() {
        return Mni.unpack(integer());
    }

    public Requester user() {
        return new Requester(
                identity(), constant(Requester.SecurityClass.class), constant(Requester.Authentication.class));
    }

    public Access access() {
        return new Access(user(), new Permission(name()), identity(), identity());
    }

    public SsPdu pdu() {
        return new SsPdu(Bits.ofBytes(bytes(), integer()));
    }

    public <T> Optional<T> optional(Supplier<T> read) {
        return flag() ? Optional.of(read.get()) : Optional.empty();
    }

    public <T> List<T> list(Supplier<T> read) {
        int count = count();
        if (count == 0) {
            return List.of();
        }
        List<T> values = new ArrayList<>(count);
        while (values.size() < count) {
            values.add(read.get());
        }
        return List.copyOf(values);
    }

    /** Runs a step for each entry of a list or a map. */
    public void each(Runnable read) {
        for (int left = count(); left > 0; left--) {
            read.run();
        }
    }

    /** Checks that everything has been read. */
    public void end() {
        if (remaining > 0) {
            throw new IllegalArgumentException(remaining + " octets are left over");
        }
    }

    private byte octet() {
        if (!in.hasRemaining()) {
            in = ByteBuffer.wrap(pieces.next());
        }
        remaining--;
        return in.get();
    }

    private int count() {
        int count = integer();
        if (count < 0 || count > remaining) {
            throw new IllegalArgumentException("a count of " + count + " is more than the data holds");
        }
        return count;
    }
}
