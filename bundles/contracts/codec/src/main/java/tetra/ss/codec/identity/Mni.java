package tetra.ss.codec.identity;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.bits.Widths;
import tetra.ss.codec.text.Printable;

/**
 * A mobile network identity: country code of 10 bits, network code of 14. In a PDU it is called the extension.
 * Immutable.
 */
public record Mni(int mcc, int mnc) {
    public static final int WIDTH = 24;

    private static final int MCC_WIDTH = 10;
    private static final int MNC_WIDTH = 14;
    private static final Pattern FORM = Pattern.compile("([0-9]{1,9})-([0-9]{1,9})");

    public Mni {
        Widths.require(mcc, MCC_WIDTH, "MCC");
        Widths.require(mnc, MNC_WIDTH, "MNC");
    }

    /** Reads the form {@code 901-1}; anything else is an {@link IllegalArgumentException}. */
    public static Mni parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException(
                    Printable.excerpt(text) + " is not a network: write MCC-MNC, as in 901-1");
        }
        return new Mni(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
    }

    public static Mni unpack(int packed) {
        Widths.require(packed, WIDTH, "MNI");
        return new Mni(packed >>> MNC_WIDTH, packed & ((1 << MNC_WIDTH) - 1));
    }

    /** Reads the field named {@code prefix + suffix}. */
    public static Mni read(PduReader in, String prefix, String suffix) {
        return in.meaning(unpack(in.uint(prefix, suffix, WIDTH)));
    }

    /** Returns the 24 bits sent on the air. */
    public int packed() {
        return (mcc << MNC_WIDTH) | mnc;
    }

    public Tsi tsi(int ssi) {
        return new Tsi(this, ssi);
    }

    public void write(BitWriter out) {
        out.uint(packed(), WIDTH);
    }

    @Override
    public String toString() {
        return mcc + "-" + mnc;
    }
}
