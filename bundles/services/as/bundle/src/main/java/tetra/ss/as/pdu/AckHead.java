package tetra.ss.as.pdu;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.codec.ss.Mask;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.Repeated;

/**
 * How DEFINE ACK and INTERROGATE ACK begin: whom the answer concerns, the result, and any cause. The causes are the
 * generic ones of EN 300 392-9 table 23.
 */
public record AckHead(Repeated<Address> parties, Optional<Mask> mask, Optional<FailureCause> failure) {
    static AckHead read(PduReader in) {
        Repeated<Address> parties = Parties.readAnswered(in);
        Optional<Mask> mask = Parties.readMask(in, Parties.count(parties));
        return new AckHead(
                parties,
                mask,
                in.flag("result") ? Optional.empty() : Optional.of(in.code("cause", FailureCause.TABLE)));
    }

    BitWriter write(BitWriter out) {
        Parties.write(out, parties);
        Parties.writeMask(out, mask);
        out.flag(failure.isEmpty());
        failure.ifPresent(cause -> out.code(cause, FailureCause.TABLE));
        return out;
    }
}
