package tetra.ss.tpi.pdu;

import java.util.List;
import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.Mask;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.text.MnemonicName;

/**
 * Table 16. The result precedes the mask.
 *
 * @param names one for each selected party after a success. The table bars a length of 0, but groups and unnamed
 *     users can be interrogated, and nothing else could say that they have none.
 */
public record InterrogateAck(Repeated<Address> parties, Optional<Mask> mask, List<MnemonicName> names, Verdict verdict)
        implements Ack {
    public InterrogateAck {
        names = List.copyOf(names);
        int selected = Parties.selected(Parties.count(parties), mask);
        if (names.size() != (verdict.isAccepted() ? selected : 0)) {
            throw new IllegalArgumentException("a success has a name for each selected party, and a failure none");
        }
        Verdict.Causes.INTERROGATE.check(verdict);
    }

    static InterrogateAck read(PduReader in) {
        Repeated<Address> parties = Parties.readAnswered(in);
        boolean accepted = in.flag("result");
        int count = Parties.count(parties);
        Optional<Mask> mask = Parties.readMask(in, count);
        List<MnemonicName> names =
                accepted ? in.list("names", Parties.selected(count, mask), MnemonicName::read) : List.of();
        Verdict verdict = Verdict.Causes.INTERROGATE.read(in, accepted);
        in.end();
        return new InterrogateAck(parties, mask, names, verdict);
    }

    @Override
    public Bits bits() {
        BitWriter out = TpiPduType.INTERROGATE_ACK.header();
        Parties.write(out, parties);
        Parties.writeMask(out.flag(verdict.isAccepted()), mask);
        names.forEach(name -> name.write(out));
        Verdict.Causes.INTERROGATE.write(out, verdict);
        return out.end().toBits();
    }
}
