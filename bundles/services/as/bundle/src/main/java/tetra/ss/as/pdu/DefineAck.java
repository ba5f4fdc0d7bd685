package tetra.ss.as.pdu;

import java.util.List;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;

/** DEFINE ACK, with the parameters of table 3. Only a positive one repeats the numbers. */
public record DefineAck(AckHead head, Repeated<Integer> numbers) implements SsMessage {
    static DefineAck read(PduReader in) {
        AckHead head = AckHead.read(in);
        return new DefineAck(head, head.failure().isEmpty() ? Numbers.read(in) : Repeated.list(List.of()));
    }

    /** Returns the bits, even if they are more than an SS PDU can hold. */
    public Bits bits() {
        BitWriter out = head.write(AsPduType.DEFINE_ACK.header());
        if (head.failure().isEmpty()) {
            Numbers.write(out, numbers);
        }
        return out.end().toBits();
    }

    @Override
    public SsPdu encode() {
        return new SsPdu(bits());
    }
}
