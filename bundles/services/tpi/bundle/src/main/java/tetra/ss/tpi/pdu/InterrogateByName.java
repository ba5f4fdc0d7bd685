package tetra.ss.tpi.pdu;

import java.util.ArrayList;
import java.util.List;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.text.MnemonicName;

/** Table 17. It bars the range types 0 and 15; they are read all the same, so that the refusal can say why. */
public record InterrogateByName(Repeated<MnemonicName> names) implements SsMessage {
    public static InterrogateByName read(PduReader in) {
        InterrogateByName pdu = new InterrogateByName(readNames(in));
        in.end();
        return pdu;
    }

    /** Returns the names of a damaged PDU for its refusal, which must list at least one. */
    public static List<MnemonicName> salvage(PduReader in) {
        List<MnemonicName> found = new ArrayList<>();
        try {
            Repeated.read(in, "names", item -> found.add(MnemonicName.read(item)));
        } catch (DecodeException expected) {
            // The names before the damage will do.
        }
        return found.isEmpty() ? List.of(MnemonicName.NONE) : found;
    }

    static Repeated<MnemonicName> readNames(PduReader in) {
        return Repeated.read(in, "names", MnemonicName::read);
    }

    @Override
    public SsPdu encode() {
        BitWriter out = TpiPduType.INTERROGATE_BY_NAME.header();
        names.write(out, (to, name) -> name.write(to));
        return new SsPdu(out.end().toBits());
    }
}
