package tetra.ss.codec.cmce.element;

import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.bits.Widths;

/**
 * The user data of a short data PDU (14.8.38, 14.8.49 to 14.8.52). Immutable.
 *
 * @param type the short data type identifier: 0, 1 and 2 hold 16, 32 and 64 bits, 3 holds up to 2,047
 */
public record UserData(int type, Bits bits) {
    private static final int TYPE_WIDTH = 2;
    private static final int VARIABLE = 3;
    private static final int LENGTH_WIDTH = 11;
    private static final String FIELD = "user_defined_data";

    public UserData {
        Widths.require(type, TYPE_WIDTH, "short data type identifier");
        Widths.require(bits.length(), LENGTH_WIDTH, "user data length in bits");
        if (type != VARIABLE && bits.length() != fixedWidth(type)) {
            throw new IllegalArgumentException(
                    "user data of type " + type + " has " + fixedWidth(type) + " bits, not " + bits.length());
        }
    }

    public static UserData read(PduReader in) {
        int type = in.uint("short_data_type_identifier", TYPE_WIDTH);
        return new UserData(type, type == VARIABLE ? in.sized(FIELD, LENGTH_WIDTH) : in.bits(FIELD, fixedWidth(type)));
    }

    public void write(BitWriter out) {
        out.uint(type, TYPE_WIDTH);
        if (type == VARIABLE) {
            out.sized(bits, LENGTH_WIDTH);
        } else {
            out.bits(bits);
        }
    }

    private static int fixedWidth(int type) {
        return 16 << type;
    }
}
