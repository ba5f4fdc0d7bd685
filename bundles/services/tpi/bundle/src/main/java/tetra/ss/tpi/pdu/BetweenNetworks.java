package tetra.ss.tpi.pdu;

import java.util.Optional;
import java.util.Set;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.text.MnemonicName;

/** Tables 19 to 23: the header, and in NAME ACK a name. */
public record BetweenNetworks(TpiPduType type, Optional<MnemonicName> name) implements SsMessage {
    private static final Set<TpiPduType> TYPES = Set.of(
            TpiPduType.NAME_REQ,
            TpiPduType.NAME_ACK,
            TpiPduType.NAME_REQ_BIS,
            TpiPduType.TX_PRIORITY_REQUEST,
            TpiPduType.TX_DEMAND_PRIORITY);

    /** Returns one of the PDUs that are a header alone. */
    public static SsPdu bare(TpiPduType type) {
        return new BetweenNetworks(type, Optional.empty()).encode();
    }

    public static SsPdu nameAck(MnemonicName name) {
        return new BetweenNetworks(TpiPduType.NAME_ACK, Optional.of(name)).encode();
    }

    /** Reads a PDU; empty if it is of another kind. */
    public static Optional<BetweenNetworks> decode(SsPdu pdu) {
        return TpiPduType.of(pdu).filter(TYPES::contains).map(type -> read(type, type.body(pdu)));
    }

    static BetweenNetworks read(TpiPduType type, PduReader in) {
        Optional<MnemonicName> name =
                type == TpiPduType.NAME_ACK ? Optional.of(MnemonicName.read(in)) : Optional.empty();
        in.end();
        return new BetweenNetworks(type, name);
    }

    @Override
    public SsPdu encode() {
        BitWriter out = type.header();
        name.ifPresent(present -> present.write(out));
        return new SsPdu(out.end().toBits());
    }
}
