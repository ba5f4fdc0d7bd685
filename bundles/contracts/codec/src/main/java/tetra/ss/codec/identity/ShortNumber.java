package tetra.ss.codec.identity;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Widths;

/** A short number of SS-SNA, which only the sender's own network can translate. Immutable. */
public record ShortNumber(int value) implements Address {
    public static final int WIDTH = 8;

    public ShortNumber {
        Widths.require(value, WIDTH, "short number");
    }

    @Override
    public void write(BitWriter out) {
        out.uint(AddressLayout.SHORT_NUMBER, TYPE_WIDTH).uint(value, WIDTH);
    }

    @Override
    public void writeFlagged(BitWriter out) {
        throw new IllegalArgumentException("a short number cannot be sent as SSI and extension");
    }

    @Override
    public Optional<Tsi> resolve(Mni network) {
        return Optional.empty();
    }

    @Override
    public String toString() {
        return "short number " + value;
    }
}
