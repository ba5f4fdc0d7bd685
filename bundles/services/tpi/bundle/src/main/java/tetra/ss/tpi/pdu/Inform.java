package tetra.ss.tpi.pdu;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.text.MnemonicName;

/**
 * Table 14.
 *
 * @param name absent where CLIR is invoked; of length 0 where there is none to send
 */
public record Inform(
        Optional<MnemonicName> name,
        Optional<Address> talker,
        Optional<DemandPriority> priority,
        Optional<ExternalNumber> externalNumber)
        implements SsMessage {
    private static final String TALKER = "talking_party";

    public Inform {
        if (name.isEmpty() && (talker.isPresent() || externalNumber.isPresent())) {
            throw new IllegalArgumentException("with CLIR invoked, INFORM has no address and no number");
        }
        if (talker.orElse(null) instanceof ShortNumber) {
            throw new IllegalArgumentException("the talker cannot be a short number");
        }
    }

    static Inform read(PduReader in) {
        Optional<MnemonicName> name = in.flag("clir_invoked") ? Optional.empty() : Optional.of(MnemonicName.read(in));
        boolean oBit = in.optionals();
        Optional<Address> talker = in.optional(oBit, TALKER, from -> Address.readIdentity(from, TALKER));
        Optional<DemandPriority> priority =
                in.optional(oBit, DemandPriority.FIELD, from -> from.code(DemandPriority.FIELD, DemandPriority.TABLE));
        Optional<ExternalNumber> number = in.optional(oBit, ExternalNumber.FIELD, ExternalNumber::read);
        in.endOptionals(oBit);
        return new Inform(name, talker, priority, number);
    }

    @Override
    public SsPdu encode() {
        BitWriter out = TpiPduType.INFORM.header().flag(name.isEmpty());
        name.ifPresent(present -> present.write(out));
        boolean oBit = talker.isPresent() || priority.isPresent() || externalNumber.isPresent();
        out.flag(oBit);
        if (oBit) {
            out.optional(talker, (to, address) -> address.write(to))
                    .optional(priority, (to, level) -> to.code(level, DemandPriority.TABLE))
                    .optional(externalNumber, (to, number) -> number.write(to));
        }
        return new SsPdu(out.endOptionals(oBit).toBits());
    }
}
