package tetra.ss.tpi.pdu;

import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.text.MnemonicName;

/** Table 12. */
public record Define(Repeated<Entry> entries) implements SsMessage {
    /** One repeated set. */
    public record Entry(Address party, MnemonicName name) {}

    public static Define read(PduReader in) {
        Define pdu = new Define(Repeated.read(
                in, Parties.FIELD, item -> new Entry(Address.read(item, Parties.PARTY), MnemonicName.read(item))));
        in.end();
        return pdu;
    }

    @Override
    public SsPdu encode() {
        BitWriter out = TpiPduType.DEFINE.header();
        entries.write(out, (to, entry) -> {
            entry.party().write(to);
            entry.name().write(to);
        });
        return new SsPdu(out.end().toBits());
    }
}
