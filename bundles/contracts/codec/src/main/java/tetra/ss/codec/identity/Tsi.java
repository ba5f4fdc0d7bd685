package tetra.ss.codec.identity;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Widths;
import tetra.ss.codec.text.Printable;

/** The full identity of an individual (ITSI) or a group (GTSI). Ordered by network, then by SSI. Immutable. */
public record Tsi(Mni mni, int ssi) implements Address, Comparable<Tsi> {
    private static final Pattern FORM = Pattern.compile("(?:([0-9]{1,9}-[0-9]{1,9})-)?([0-9]{1,9})");

    public Tsi {
        requireNonNull(mni, "mni");
        Widths.require(ssi, Ssi.WIDTH, "SSI");
    }

    /** Reads {@code 901-1-1001}, or {@code 1001} in the home network; else {@link IllegalArgumentException}. */
    public static Tsi parse(String text, Mni home) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException(
                    Printable.excerpt(text) + " is not an identity: write SSI or MCC-MNC-SSI, as in 901-1-1001");
        }
        String network = parts.group(1);
        return new Tsi(network == null ? home : Mni.parse(network), Integer.parseInt(parts.group(2)));
    }

    public static Tsi unpack(long packed) {
        if (packed >>> (Mni.WIDTH + Ssi.WIDTH) != 0) {
            throw new IllegalArgumentException("TSI must fit 48 bits, not " + packed);
        }
        return new Tsi(Mni.unpack((int) (packed >>> Ssi.WIDTH)), (int) packed & ((1 << Ssi.WIDTH) - 1));
    }

    /** Returns the 48 bits of the identity, with the MNI high. */
    public long packed() {
        return ((long) mni.packed() << Ssi.WIDTH) | ssi;
    }

    /** Returns the shortest address that means this identity in a network. */
    public Address seenFrom(Mni network) {
        return mni.equals(network) ? new Ssi(ssi) : this;
    }

    @Override
    public void write(BitWriter out) {
        mni.write(out.uint(AddressLayout.TSI, TYPE_WIDTH).uint(ssi, Ssi.WIDTH));
    }

    @Override
    public void writeFlagged(BitWriter out) {
        mni.write(out.uint(ssi, Ssi.WIDTH).flag(true));
    }

    @Override
    public Optional<Tsi> resolve(Mni network) {
        return Optional.of(this);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Tsi that && ssi == that.ssi && mni.packed() == that.mni.packed();
    }

    /**
     * Written out, as is equals: these are the keys of most maps on the call path, and a record's own are slow to
     * start.
     */
    @Override
    public int hashCode() {
        return 31 * mni.packed() + ssi;
    }

    @Override
    public int compareTo(Tsi other) {
        return Long.compare(packed(), other.packed());
    }

    @Override
    public String toString() {
        return mni + "-" + ssi;
    }
}
