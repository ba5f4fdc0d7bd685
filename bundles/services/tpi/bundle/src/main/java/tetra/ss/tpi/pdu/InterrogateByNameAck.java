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
 * Table 18, whose addresses and activation state are taken to follow a success only.
 *
 * @param bearers one for each selected name after a success
 */
public record InterrogateByNameAck(
        List<MnemonicName> names, Optional<Mask> mask, List<Address> bearers, Verdict verdict) implements Ack {
    public InterrogateByNameAck {
        names = Repeated.list(names).elements();
        bearers = List.copyOf(bearers);
        if (names.isEmpty()) {
            throw new IllegalArgumentException("the ACK lists at least one name");
        }
        int selected = Parties.selected(names.size(), mask);
        if (bearers.size() != (verdict.isAccepted() ? selected : 0)) {
            throw new IllegalArgumentException("a success has an address for each selected name, and a failure none");
        }
        Verdict.Causes.BY_NAME.check(verdict);
    }

    static InterrogateByNameAck read(PduReader in) {
        Repeated<MnemonicName> names = InterrogateByName.readNames(in);
        if (names.isRange()) {
            throw in.invalid("range_type", "names cannot form a range");
        }
        boolean accepted = in.flag("result");
        int count = names.elements().size();
        Optional<Mask> mask = Parties.readMask(in, count);
        List<Address> bearers = accepted
                ? in.list(
                        Parties.FIELD, Parties.selected(count, mask), item -> Address.readIdentity(item, Parties.PARTY))
                : List.of();
        Verdict verdict = Verdict.Causes.BY_NAME.read(in, accepted);
        in.end();
        return new InterrogateByNameAck(names.elements(), mask, bearers, verdict);
    }

    @Override
    public Bits bits() {
        BitWriter out = TpiPduType.INTERROGATE_BY_NAME_ACK.header();
        Repeated.list(names).write(out, (to, name) -> name.write(to));
        Parties.writeMask(out.flag(verdict.isAccepted()), mask);
        bearers.forEach(bearer -> bearer.write(out));
        Verdict.Causes.BY_NAME.write(out, verdict);
        return out.end().toBits();
    }
}
