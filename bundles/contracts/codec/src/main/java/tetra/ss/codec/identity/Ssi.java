package tetra.ss.codec.identity;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Widths;

/** A short subscriber identity: an individual or a group within one network. Immutable. */
public record Ssi(int value) implements Address {
    public static final int WIDTH = 24;

    public Ssi {
        Widths.require(value, WIDTH, "SSI");
    }

    @Override
    public void write(BitWriter out) {
        out.uint(AddressLayout.SSI, TYPE_WIDTH).uint(value, WIDTH);
    }

    @Override
    public void writeFlagged(BitWriter out) {
        out.uint(value, WIDTH).flag(false);
    }

    @Override
    public Optional<Tsi> resolve(Mni network) {
        return Optional.of(network.tsi(value));
    }

    @Override
    public String toString() {
        return Integer.toString(value);
    }
}
