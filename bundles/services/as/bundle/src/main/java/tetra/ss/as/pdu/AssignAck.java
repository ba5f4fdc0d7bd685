package tetra.ss.as.pdu;

import java.util.List;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;

/** ASSIGN ACK: a radio has taken or refused these assignments. */
public record AssignAck(Address party, boolean accepted, List<Assign.Ticket> areas) implements SsMessage {
    static AssignAck read(PduReader in) {
        Address party = Address.readIdentity(in, Parties.PARTY);
        boolean accepted = in.flag("result");
        return new AssignAck(
                party,
                accepted,
                in.list("areas", in.count("number_of_areas", Assign.COUNT_WIDTH, "areas"), Assign.Ticket::read));
    }

    @Override
    public SsPdu encode() {
        BitWriter out = AsPduType.ASSIGN_ACK.header();
        party.write(out);
        out.flag(accepted).uint(areas.size(), Assign.COUNT_WIDTH);
        areas.forEach(ticket -> ticket.write(out));
        return new SsPdu(out.end().toBits());
    }
}
