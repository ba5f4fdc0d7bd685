package tetra.ss.tpi;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tetra.ss.codec.bits.BitReader;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.MnemonicName;

/**
 * What one call's other network has asked for and told.
 *
 * @param peer that network, as of its last request
 * @param about whose name was last asked for; null while it can only be the calling user's
 */
record FarEnd(Set<Flag> flags, Mni peer, @Nullable Tsi about, MnemonicName name) {
    static final FarEnd SILENT = new FarEnd(Set.of(), new Mni(0, 0), null, MnemonicName.NONE);

    private static final long NOBODY = -1;

    /** What is asked and owed. Each has its bit in the stored form. */
    enum Flag {
        /** State TPI-Name-Requested. */
        OWES_NAME(1),
        /** State TPI-TX-Priority-Requested. */
        OWES_PRIORITY(2),
        AWAITS_NAME(4),
        ASKED_AGAIN(8),
        HAS_NAME(16),
        /** The other network sends no names (5.4.3.2). */
        UNSUPPORTED(32);

        private final int bit;

        Flag(int bit) {
            this.bit = bit;
        }
    }

    static FarEnd read(byte[] value) {
        Profiles.checkFormat(value);
        ByteBuffer in = ByteBuffer.wrap(value).position(1);
        int bits = in.get();
        Mni peer = Mni.unpack(in.getInt());
        long about = in.getLong();
        Bits rest = Bits.ofBytes(Arrays.copyOfRange(value, in.position(), value.length), in.remaining() * Byte.SIZE);
        return new FarEnd(
                Stream.of(Flag.values()).filter(flag -> (bits & flag.bit) != 0).collect(Collectors.toSet()),
                peer,
                about == NOBODY ? null : Tsi.unpack(about),
                MnemonicName.read(new BitReader("TPI call", rest)));
    }

    byte[] write() {
        BitWriter out = new BitWriter();
        name.write(out);
        byte[] rest = out.toBits().toBytes();
        return ByteBuffer.allocate(2 + Integer.BYTES + Long.BYTES + rest.length)
                .put(Profiles.FORMAT)
                .put((byte) flags.stream().mapToInt(flag -> flag.bit).sum())
                .putInt(peer.packed())
                .putLong(about == null ? NOBODY : about.packed())
                .put(rest)
                .array();
    }

    boolean has(Flag flag) {
        return flags.contains(flag);
    }

    FarEnd with(Flag flag) {
        return new FarEnd(
                Stream.concat(flags.stream(), Stream.of(flag)).collect(Collectors.toSet()), peer, about, name);
    }

    FarEnd without(Flag... gone) {
        return new FarEnd(
                flags.stream().filter(flag -> !List.of(gone).contains(flag)).collect(Collectors.toSet()),
                peer,
                about,
                name);
    }

    FarEnd askedBy(Mni network, Flag owed) {
        return new FarEnd(flags, network, about, name).with(owed);
    }

    FarEnd awaiting(Tsi user) {
        return new FarEnd(flags, peer, user, MnemonicName.NONE)
                .without(Flag.HAS_NAME, Flag.ASKED_AGAIN)
                .with(Flag.AWAITS_NAME);
    }

    FarEnd named(MnemonicName given) {
        return new FarEnd(flags, peer, about, given).without(Flag.AWAITS_NAME).with(Flag.HAS_NAME);
    }
}
