package tetra.ss.tpi.pdu;

import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;

/** Table 15. */
public record Interrogate(Repeated<Address> parties) implements SsMessage {
    public static Interrogate read(PduReader in) {
        Interrogate pdu = new Interrogate(Parties.read(in));
        in.end();
        return pdu;
    }

    @Override
    public SsPdu encode() {
        BitWriter out = TpiPduType.INTERROGATE.header();
        Parties.write(out, parties);
        return new SsPdu(out.end().toBits());
    }
}
