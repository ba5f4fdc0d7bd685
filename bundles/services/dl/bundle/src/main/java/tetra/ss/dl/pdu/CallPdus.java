package tetra.ss.dl.pdu;

import java.util.stream.Stream;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Outcome;

/** The PDUs about one call. Each begins with its call identifier. */
public final class CallPdus {
    private CallPdus() {}

    /** Returns the call identifier of a request, or the dummy one if it is cut short. */
    public static int salvageCall(PduReader in) {
        try {
            return Elements.readCall(in);
        } catch (DecodeException cut) {
            return 0;
        }
    }

    /** MONITOR, SS-CI-INV, FORCED-REL and MONITORED CALL CLEARED: nothing follows. */
    public record Bare(DlPduType type, int call) implements SsMessage {
        public static Bare read(DlPduType type, PduReader in) {
            return Elements.ended(in, new Bare(type, Elements.readCall(in)));
        }

        @Override
        public SsPdu encode() {
            return Elements.ended(Elements.begin(type, call));
        }
    }

    /** Then the watched, calling and called addresses, and basic service 8. */
    public record Inform(int call, Address watched, Address caller, Address called, BasicService service)
            implements SsMessage {
        public static Inform read(PduReader in) {
            return Elements.ended(
                    in,
                    new Inform(
                            Elements.readCall(in),
                            Address.readIdentity(in, "monitored_party"),
                            Address.readIdentity(in, "calling_party"),
                            Address.readIdentity(in, "called_party"),
                            BasicService.read(in)));
        }

        @Override
        public SsPdu encode() {
            BitWriter out = Elements.begin(DlPduType.INFORM, call);
            Stream.of(watched, caller, called).forEach(address -> address.write(out));
            service.write(out);
            return Elements.ended(out);
        }
    }

    /** Then answer 2. */
    public record InformAck(int call, DiscreetListening.Answer answer) implements SsMessage {
        public static InformAck read(PduReader in) {
            return Elements.ended(in, new InformAck(Elements.readCall(in), Elements.readAnswer(in)));
        }

        @Override
        public SsPdu encode() {
            return Elements.ended(Elements.write(Elements.begin(DlPduType.INFORM_ACK, call), answer));
        }
    }

    /** Then temporary leave 1. */
    public record Release(int call, boolean temporary) implements SsMessage {
        public static Release read(PduReader in) {
            return Elements.ended(in, new Release(Elements.readCall(in), in.flag("temporary_leave")));
        }

        @Override
        public SsPdu encode() {
            return Elements.ended(Elements.begin(DlPduType.RELEASE, call).flag(temporary));
        }
    }

    /** MONITOR ACK, SS-CI-INV ACK and FORCED-REL ACK: then result 4. */
    public record Ack(DlPduType type, int call, Outcome outcome) implements SsMessage {
        static Ack read(DlPduType type, PduReader in) {
            return Elements.ended(in, new Ack(type, Elements.readCall(in), Elements.readOutcome(in)));
        }

        @Override
        public SsPdu encode() {
            return Elements.ended(Elements.write(Elements.begin(type, call), outcome));
        }
    }

    /** INFO-TALKING-ITSI and ADD-ON: then an address. */
    public record Notice(DlPduType type, int call, Address party) implements SsMessage {
        static Notice read(DlPduType type, PduReader in) {
            return Elements.ended(in, new Notice(type, Elements.readCall(in), Address.readIdentity(in, Parties.PARTY)));
        }

        @Override
        public SsPdu encode() {
            BitWriter out = Elements.begin(type, call);
            party.write(out);
            return Elements.ended(out);
        }
    }

    /** Then basic service 8. */
    public record Modification(int call, BasicService service) implements SsMessage {
        static Modification read(PduReader in) {
            return Elements.ended(in, new Modification(Elements.readCall(in), BasicService.read(in)));
        }

        @Override
        public SsPdu encode() {
            BitWriter out = Elements.begin(DlPduType.MODIFY, call);
            service.write(out);
            return Elements.ended(out);
        }
    }
}
