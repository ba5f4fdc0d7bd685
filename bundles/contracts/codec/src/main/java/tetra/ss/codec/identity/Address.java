package tetra.ss.codec.identity;

import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;

/** A party as a PDU names it (EN 300 392-9, tables 11 to 14). Immutable. */
@ProviderType
public sealed interface Address permits ShortNumber, Ssi, Tsi {
    int TYPE_WIDTH = 2;

    /**
     * Reads the address type and the address, as the fields {@code prefix_type_identifier} and {@code
     * prefix_short_number}, or {@code prefix_ssi} and perhaps {@code prefix_extension}.
     */
    static Address read(PduReader in, String prefix) {
        return AddressLayout.read(in, prefix, true);
    }

    /** Reads as {@link #read} does, for a PDU in which the short number type is reserved. */
    static Address readIdentity(PduReader in, String prefix) {
        return AddressLayout.read(in, prefix, false);
    }

    /** Reads the other form of 8.4.1: SSI, extension present, extension. */
    static Address readFlagged(PduReader in, String prefix) {
        return AddressLayout.readFlagged(in, prefix);
    }

    /** Writes the address type and the address. */
    void write(BitWriter out);

    /** Writes SSI, extension present, extension. A short number has no such form and is refused. */
    void writeFlagged(BitWriter out);

    /** Returns the identity that this address means in a network; nothing for a short number, which needs SS-SNA. */
    Optional<Tsi> resolve(Mni network);
}
