package tetra.ss.tpi.pdu;

import tetra.ss.codec.bits.BitReader;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.ss.SsType;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.tpi.api.ActivationState;

/** Tables 35 and 36. The name's length counts bits, as 5.2.2.17 says, though table 35's note speaks of octets. */
public record ProfileElement(ActivationState state, MnemonicName name) {
    /** Throws {@link DecodeException} for a damaged one. */
    public static ProfileElement decode(Bits bits) {
        BitReader in = new BitReader("TPI profile", bits);
        in.reserved(SsType.WIDTH);
        return new ProfileElement(Activations.readState(in), MnemonicName.read(in));
    }

    /** Returns the acknowledgement of a network that sends names. */
    public static Bits acknowledgement(ActivationState state) {
        return begin(state).flag(true).toBits();
    }

    public Bits encode() {
        BitWriter out = begin(state);
        name.write(out);
        return out.toBits();
    }

    private static BitWriter begin(ActivationState state) {
        BitWriter out = new BitWriter();
        SsType.TPI.write(out);
        Activations.write(out, state);
        return out;
    }
}
