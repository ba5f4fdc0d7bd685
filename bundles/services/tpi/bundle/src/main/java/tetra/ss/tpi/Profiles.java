package tetra.ss.tpi;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.StateFormats;
import tetra.ss.api.store.Table;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.tpi.api.ActivationState;
import tetra.ss.tpi.api.Delivery;
import tetra.ss.tpi.api.Result;

/** Names and activations as the store holds them. Readable from any thread. */
@StateFormats(owner = "tpi", reads = Profiles.FORMAT, writes = Profiles.FORMAT)
final class Profiles {
    static final byte FORMAT = 1;
    static final String NAMES = "names";
    static final String ACTIVATIONS = "activations";
    private static final int NAME_HEADER_BYTES = 3;
    private static final int SENDS_NAME = 1;
    private static final int SENDS_PRIORITY = 2;

    private final Directory directory;
    private final Table names;
    private final Table activations;

    Profiles(ServiceContext context) {
        directory = context.directory();
        names = context.table(NAMES);
        activations = context.table(ACTIVATIONS);
    }

    Result.Profile of(Tsi party) {
        return new Result.Profile(
                party,
                name(party),
                new ActivationState(delivery(party, Traffic.SPEECH), delivery(party, Traffic.DATA)));
    }

    MnemonicName name(Tsi user) {
        return names.get(user.packed()).map(Profiles::readName).orElse(MnemonicName.NONE);
    }

    /** Returns what a party is told, or empty if it does not subscribe. */
    Optional<Delivery> delivery(Tsi party, Traffic traffic) {
        if (!directory.subscribes(party, SsType.TPI, traffic)) {
            return Optional.empty();
        }
        return Optional.of(
                activations.get(key(party, traffic)).map(Profiles::readDelivery).orElse(Delivery.NOTHING));
    }

    /** Returns everyone who has a name. That is slow, so keep it off core's thread. */
    Stream<Tsi> named() {
        return names.keys().mapToObj(Tsi::unpack);
    }

    /** Returns everyone who is activated, once for each kind of call. That is slow too. */
    Stream<Tsi> activated() {
        return activations.keys().mapToObj(key -> Tsi.unpack(key >>> 1));
    }

    Change naming(Tsi user, MnemonicName name) {
        if (name.isEmpty()) {
            return names.remove(user.packed());
        }
        byte[] characters = name.characters().toBytes();
        return names.put(
                user.packed(),
                ByteBuffer.allocate(NAME_HEADER_BYTES + characters.length)
                        .put(FORMAT)
                        .put((byte) name.scheme())
                        .put((byte) name.characters().length())
                        .put(characters)
                        .array());
    }

    Change activating(Tsi party, Traffic traffic, Delivery delivery) {
        int options = (delivery.sendsName() ? SENDS_NAME : 0) | (delivery.sendsPriority() ? SENDS_PRIORITY : 0);
        return delivery.isActivated()
                ? activations.put(key(party, traffic), new byte[] {FORMAT, (byte) options})
                : activations.remove(key(party, traffic));
    }

    /** Reads a row, throwing if this version cannot, and returns whom it is about. */
    static Tsi partyOf(String table, long key, byte[] value) {
        if (table.equals(ACTIVATIONS)) {
            readDelivery(value);
            return Tsi.unpack(key >>> 1);
        }
        if (readName(value).flaw().isPresent()) {
            throw new IllegalStateException("a stored name is not sound");
        }
        return Tsi.unpack(key);
    }

    /** Speech and data have a row each, so that changes to one never overwrite the other. */
    private static long key(Tsi party, Traffic traffic) {
        return party.packed() << 1 | (traffic == Traffic.SPEECH ? 0 : 1);
    }

    private static MnemonicName readName(byte[] value) {
        checkFormat(value);
        byte[] characters = Arrays.copyOfRange(value, NAME_HEADER_BYTES, value.length);
        return new MnemonicName(value[1], Bits.ofBytes(characters, Byte.toUnsignedInt(value[2])));
    }

    private static Delivery readDelivery(byte[] value) {
        checkFormat(value);
        return Delivery.activated((value[1] & SENDS_NAME) != 0, (value[1] & SENDS_PRIORITY) != 0);
    }

    static void checkFormat(byte[] value) {
        if (value[0] != FORMAT) {
            throw new IllegalStateException("a TPI row has format " + value[0] + "; this version reads " + FORMAT);
        }
    }
}
