package tetra.ss.codec.cmce;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Mni;

/**
 * The network that an uplink SS PDU is meant for (EN 300 392-9, tables 2 and 4). The two tables give codes 1 and 2
 * different meanings, so each container takes only its own kinds. Immutable.
 *
 * @param network present exactly for {@link Kind#NAMED_SWMI}
 */
public record Routeing(Kind kind, Optional<Mni> network) {
    public static final Routeing SAME_SWMI = new Routeing(Kind.SAME_SWMI, Optional.empty());
    public static final Routeing END_SWMI = new Routeing(Kind.END_SWMI, Optional.empty());
    public static final Routeing CALLED_HOME = new Routeing(Kind.CALLED_HOME, Optional.empty());
    public static final Routeing SENDER_HOME = new Routeing(Kind.SENDER_HOME, Optional.empty());

    static final int WIDTH = 2;
    static final int NAMED_CODE = 3;

    private static final String FIELD = "routeing";

    /** The destinations of both tables. */
    public enum Kind {
        SAME_SWMI,
        /** The network at the other end of the call; in a Facility element only. */
        END_SWMI,
        /** The home of the called user or group; in a Facility element only. */
        CALLED_HOME,
        /** The home of the sending radio; in U-FACILITY only. */
        SENDER_HOME,
        NAMED_SWMI
    }

    public Routeing {
        requireNonNull(kind, "kind");
        if (network.isPresent() != (kind == Kind.NAMED_SWMI)) {
            throw new IllegalArgumentException(
                    "routeing " + kind + (network.isPresent() ? " takes no network" : " needs a network"));
        }
    }

    public static Routeing to(Mni network) {
        return new Routeing(Kind.NAMED_SWMI, Optional.of(network));
    }

    /** Reads the routeing of a Facility element (table 2). */
    public static Routeing readCallRelated(PduReader in) {
        return switch (in.uint(FIELD, WIDTH)) {
            case 0 -> in.meaning(SAME_SWMI);
            case 1 -> in.meaning(END_SWMI);
            case 2 -> in.meaning(CALLED_HOME);
            default -> readNamed(in);
        };
    }

    /** Reads the routeing of U-FACILITY (table 4). */
    public static Routeing readCallUnrelated(PduReader in) {
        return switch (in.uint(FIELD, WIDTH)) {
            case 0 -> in.meaning(SAME_SWMI);
            case 1 -> in.meaning(SENDER_HOME);
            case 2 -> throw in.invalid(FIELD, "value 2 is reserved");
            default -> readNamed(in);
        };
    }

    private static Routeing readNamed(PduReader in) {
        in.meaning("the SwMI named next");
        return to(Mni.read(in, "mni", ""));
    }

    int width() {
        return network.isPresent() ? WIDTH + Mni.WIDTH : WIDTH;
    }

    void write(BitWriter out) {
        int code = switch (kind) {
            case SAME_SWMI -> 0;
            case END_SWMI, SENDER_HOME -> 1;
            case CALLED_HOME -> 2;
            case NAMED_SWMI -> NAMED_CODE;
        };
        out.uint(code, WIDTH);
        network.ifPresent(mni -> mni.write(out));
    }

    @Override
    public String toString() {
        return switch (kind) {
            case SAME_SWMI -> "same SwMI";
            case END_SWMI -> "end SwMI";
            case CALLED_HOME -> "called party's home SwMI";
            case SENDER_HOME -> "sender's home SwMI";
            case NAMED_SWMI -> "SwMI " + network.orElseThrow();
        };
    }
}
