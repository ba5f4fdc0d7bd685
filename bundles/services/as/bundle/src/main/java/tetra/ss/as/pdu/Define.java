package tetra.ss.as.pdu;

import java.util.List;
import tetra.ss.as.api.Assignment;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;

/** DEFINE, with the parameters of table 2: one definition for each number. */
public record Define(
        Repeated<Address> parties,
        Repeated<Integer> numbers,
        List<DefinitionElement> definitions,
        Assignment assignment)
        implements SsMessage {
    static Define read(PduReader in) {
        Repeated<Address> parties = Parties.read(in);
        Repeated<Integer> numbers = Numbers.read(in);
        List<DefinitionElement> definitions =
                in.list("definitions", Numbers.expand(numbers).size(), DefinitionElement::read);
        Assignment assignment = Assignment.NONE;
        if (in.flag("assignment_requested")) {
            assignment = in.flag("acknowledgement_requested") ? Assignment.ACKNOWLEDGED : Assignment.UNACKNOWLEDGED;
        }
        return new Define(parties, numbers, definitions, assignment);
    }

    @Override
    public SsPdu encode() {
        BitWriter out = AsPduType.DEFINE.header();
        Parties.write(out, parties);
        Numbers.write(out, numbers);
        definitions.forEach(definition -> definition.write(out));
        out.flag(assignment != Assignment.NONE);
        if (assignment != Assignment.NONE) {
            out.flag(assignment == Assignment.ACKNOWLEDGED);
        }
        return new SsPdu(out.end().toBits());
    }
}
