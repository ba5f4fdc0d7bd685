package tetra.ss.as.pdu;

import java.util.List;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;

/** ASSIGN, with the parameters of table 1, and the user or group whose areas they are. */
public record Assign(Address party, boolean acknowledgementRequested, List<Entry> areas) implements SsMessage {
    static final int COUNT_WIDTH = 4;

    /** Names one assignment of a number, so that a late ACK cannot pass for that of a newer one. */
    public record Ticket(int number, int reference) {
        private static final int WIDTH = 8;

        /** Returns the ticket of a number's nth assignment. */
        public static Ticket of(int number, long serial) {
            return new Ticket(number, Math.floorMod(serial, 1 << WIDTH));
        }

        static Ticket read(PduReader in) {
            return new Ticket(Numbers.readOne(in), in.uint("reference", WIDTH));
        }

        BitWriter write(BitWriter out) {
            return Numbers.writeOne(out, number).uint(reference, WIDTH);
        }
    }

    /** One assigned area. */
    public record Entry(Ticket ticket, DefinitionElement definition) {}

    public static Assign read(PduReader in) {
        Address party = Address.readIdentity(in, Parties.PARTY);
        boolean acknowledge = in.flag("acknowledgement_requested");
        int count = in.count("number_of_areas", COUNT_WIDTH, "areas");
        return new Assign(
                party,
                acknowledge,
                in.list("areas", count, item -> new Entry(Ticket.read(item), DefinitionElement.read(item))));
    }

    @Override
    public SsPdu encode() {
        BitWriter out = AsPduType.ASSIGN.header();
        party.write(out);
        out.flag(acknowledgementRequested).uint(areas.size(), COUNT_WIDTH);
        areas.forEach(entry -> entry.definition().write(entry.ticket().write(out)));
        return new SsPdu(out.end().toBits());
    }
}
