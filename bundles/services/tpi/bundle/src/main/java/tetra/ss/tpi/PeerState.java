package tetra.ss.tpi;

import java.nio.ByteBuffer;
import java.util.Optional;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.kit.pdu.Elements;
import tetra.ss.kit.state.Format;

/**
 * What the other network of one call has asked for and told.
 *
 * @param peer that network, as of its last request
 * @param about whose name this is: empty for the calling user's, and SSI 0 for whoever connects next in that network
 */
record PeerState(int flags, Mni peer, Optional<Tsi> about, MnemonicName name) {
    /** State TPI-Name-Requested. */
    static final int OWES_NAME = 1;
    /** State TPI-TX-Priority-Requested. */
    static final int OWES_PRIORITY = 2;

    static final int AWAITS_NAME = 4;
    static final int ASKED_AGAIN = 8;
    static final int HAS_NAME = 16;
    /** The other network sends no names (5.4.3.2). */
    static final int UNSUPPORTED = 32;
    /** The other network has asked for a name, so it gets the new one after a transfer. */
    static final int WANTS_NAMES = 64;

    static final PeerState NONE = new PeerState(0, new Mni(0, 0), Optional.empty(), MnemonicName.NONE);

    static final Format<PeerState> FORMAT = Format.of(Profiles.FORMAT, PeerState::read, (out, state) -> {
        out.write(state.flags);
        out.writeInt(state.peer.packed());
        out.writeLong(state.about.map(Tsi::packed).orElse(-1L));
        out.write(Elements.MNEMONIC_NAME.encode(state.name).toBytes());
    });

    /** Tells whether any of these flags is set. */
    boolean has(int any) {
        return (flags & any) != 0;
    }

    PeerState with(int set) {
        return new PeerState(flags | set, peer, about, name);
    }

    PeerState without(int cleared) {
        return new PeerState(flags & ~cleared, peer, about, name);
    }

    PeerState askedBy(Mni network, int owed) {
        return new PeerState(flags | owed, network, about, name);
    }

    PeerState named(Optional<Tsi> user, MnemonicName given) {
        return new PeerState(flags, peer, user, given).without(AWAITS_NAME).with(HAS_NAME);
    }

    private static PeerState read(ByteBuffer in) {
        int flags = in.get();
        Mni peer = Mni.unpack(in.getInt());
        Optional<Tsi> about =
                Optional.of(in.getLong()).filter(packed -> packed >= 0).map(Tsi::unpack);
        return new PeerState(
                flags, peer, about, Elements.MNEMONIC_NAME.decode(Format.bits(in, in.remaining() * Byte.SIZE)));
    }
}
