package tetra.ss.tpi.pdu;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.Mask;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.Repeated;

/** ACTIVATE ACK and DEFINE ACK, tables 11 and 13, which differ only in their causes. The mask precedes the result. */
public record ChangeAck(TpiPduType type, Repeated<Address> parties, Optional<Mask> mask, Verdict verdict)
        implements Ack {
    public ChangeAck {
        Parties.selected(Parties.count(parties), mask);
        causes(type).check(verdict);
    }

    static ChangeAck read(TpiPduType type, PduReader in) {
        Repeated<Address> parties = Parties.readAnswered(in);
        Optional<Mask> mask = Parties.readMask(in, Parties.count(parties));
        Verdict verdict = causes(type).read(in, in.flag("result"));
        in.end();
        return new ChangeAck(type, parties, mask, verdict);
    }

    @Override
    public Bits bits() {
        BitWriter out = type.header();
        Parties.write(out, parties);
        Parties.writeMask(out, mask);
        causes(type).write(out.flag(verdict.isAccepted()), verdict);
        return out.end().toBits();
    }

    private static Verdict.Causes causes(TpiPduType type) {
        return switch (type) {
            case ACTIVATE_ACK -> Verdict.Causes.ACTIVATE;
            case DEFINE_ACK -> Verdict.Causes.DEFINE;
            default -> throw new IllegalArgumentException(type + " has another layout");
        };
    }
}
