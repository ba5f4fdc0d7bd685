package tetra.ss.as.pdu;

import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;

/** INTERROGATE, with the parameters of table 4. An empty list of numbers asks for all. */
public record Interrogate(Repeated<Address> parties, Repeated<Integer> numbers) implements SsMessage {
    static Interrogate read(PduReader in) {
        return new Interrogate(Parties.read(in), Numbers.read(in));
    }

    @Override
    public SsPdu encode() {
        BitWriter out = AsPduType.INTERROGATE.header();
        Parties.write(out, parties);
        Numbers.write(out, numbers);
        return new SsPdu(out.end().toBits());
    }
}
