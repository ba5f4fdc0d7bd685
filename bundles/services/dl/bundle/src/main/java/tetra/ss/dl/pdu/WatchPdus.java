package tetra.ss.dl.pdu;

import java.util.Optional;
import java.util.Set;
import tetra.ss.api.call.Traffic;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.Mask;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.api.Watch;
import tetra.ss.dl.api.WatchResult;

/** The PDUs that manage watches. Each begins with a range type and its addresses. */
public final class WatchPdus {
    private WatchPdus() {}

    /**
     * Then speech 1 and data 1, not both 0; activate 1; and if so the options.
     *
     * @param watch empty to deactivate
     */
    public record Activation(Repeated<Address> parties, Set<Traffic> traffic, Optional<Watch> watch)
            implements SsMessage {
        public static Activation read(PduReader in) {
            Repeated<Address> parties = Parties.read(in);
            Set<Traffic> traffic = Elements.readTraffic(in);
            if (traffic.isEmpty()) {
                throw in.invalid("data", "neither speech nor data is named");
            }
            Optional<Watch> watch =
                    in.flag("activate") ? Optional.of(Elements.readOptions(in, traffic)) : Optional.empty();
            return Elements.ended(in, new Activation(parties, traffic, watch));
        }

        @Override
        public SsPdu encode() {
            BitWriter out = DlPduType.ACTIVATE.header();
            Parties.write(out, parties);
            Elements.writeTraffic(out, traffic);
            return Elements.ended(out.optional(watch, Elements::writeOptions));
        }
    }

    /** Nothing follows. */
    public record Interrogation(Repeated<Address> parties) implements SsMessage {
        public static Interrogation read(PduReader in) {
            return Elements.ended(in, new Interrogation(Parties.read(in)));
        }

        @Override
        public SsPdu encode() {
            BitWriter out = DlPduType.INTERROGATE.header();
            Parties.write(out, parties);
            return Elements.ended(out);
        }
    }

    /** Then mask present 1 and the mask; result 4; after a success speech 1 and data 1; and if either, the options. */
    public record Ack(DlPduType type, Repeated<Address> parties, Optional<Mask> mask, WatchResult result)
            implements SsMessage {
        public Ack {
            Parties.selected(Parties.count(parties), mask);
        }

        static Ack read(DlPduType type, PduReader in) {
            Repeated<Address> parties = Parties.readAnswered(in);
            Optional<Mask> mask = Parties.readMask(in, Parties.count(parties));
            Outcome outcome = Elements.readOutcome(in);
            Set<Traffic> traffic = outcome == Outcome.DONE ? Elements.readTraffic(in) : Set.of();
            Optional<Watch> watch =
                    traffic.isEmpty() ? Optional.empty() : Optional.of(Elements.readOptions(in, traffic));
            return Elements.ended(in, new Ack(type, parties, mask, new WatchResult(outcome, watch)));
        }

        /** Returns the bits, even if they are more than an SS PDU can hold. */
        public Bits bits() {
            BitWriter out = type.header();
            Parties.write(out, parties);
            Parties.writeMask(out, mask);
            Elements.write(out, result.outcome());
            if (result.outcome() == Outcome.DONE) {
                Elements.writeTraffic(out, result.watch().map(Watch::traffic).orElse(Set.of()));
                result.watch().ifPresent(watch -> Elements.writeOptions(out, watch));
            }
            return out.end().toBits();
        }

        @Override
        public SsPdu encode() {
            return new SsPdu(bits());
        }
    }
}
