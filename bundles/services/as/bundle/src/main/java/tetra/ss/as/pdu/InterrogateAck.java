package tetra.ss.as.pdu;

import java.util.List;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;

/** INTERROGATE ACK. A positive one lists definitions, and says whether another ACK carries more of them. */
public record InterrogateAck(AckHead head, boolean moreFollow, List<Entry> areas) implements SsMessage {
    private static final int COUNT_WIDTH = 4;

    /** One area number and what it stands for. */
    public record Entry(int number, DefinitionElement definition) {}

    static InterrogateAck read(PduReader in) {
        AckHead head = AckHead.read(in);
        if (head.failure().isPresent()) {
            return new InterrogateAck(head, false, List.of());
        }
        boolean more = in.flag("more_follow");
        int count = in.count("number_of_areas", COUNT_WIDTH, "areas");
        return new InterrogateAck(
                head,
                more,
                in.list("areas", count, item -> new Entry(Numbers.readOne(item), DefinitionElement.read(item))));
    }

    /** Returns the bits, even if they are more than an SS PDU can hold. */
    public Bits bits() {
        BitWriter out = head.write(AsPduType.INTERROGATE_ACK.header());
        if (head.failure().isEmpty()) {
            out.flag(moreFollow).uint(areas.size(), COUNT_WIDTH);
            areas.forEach(entry -> entry.definition().write(Numbers.writeOne(out, entry.number())));
        }
        return out.end().toBits();
    }

    @Override
    public SsPdu encode() {
        return new SsPdu(bits());
    }
}
