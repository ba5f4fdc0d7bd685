package tetra.ss.tpi.pdu;

import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.tpi.api.ActivationRequest;

/** Table 10. */
public record Activate(Repeated<Address> parties, ActivationRequest request) implements SsMessage {
    public static Activate read(PduReader in) {
        Activate pdu = new Activate(Parties.read(in), Activations.readRequest(in));
        in.end();
        return pdu;
    }

    @Override
    public SsPdu encode() {
        BitWriter out = TpiPduType.ACTIVATE.header();
        Parties.write(out, parties);
        Activations.write(out, request);
        return new SsPdu(out.end().toBits());
    }
}
