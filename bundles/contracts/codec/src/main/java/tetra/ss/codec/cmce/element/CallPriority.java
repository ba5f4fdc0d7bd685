package tetra.ss.codec.cmce.element;

import java.util.List;
import java.util.stream.IntStream;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.bits.Widths;

/**
 * The priority of a call (14.8.12): 0 undefined, 1 to 11 rising, 12 to 15 pre-emptive, of which 15 is emergency.
 * Immutable.
 */
public record CallPriority(int code) implements Coded {
    public static final int WIDTH = 4;
    public static final String FIELD = "call_priority";
    public static final CallPriority UNDEFINED = new CallPriority(0);
    public static final CallPriority EMERGENCY = new CallPriority(15);

    private static final int FIRST_PRE_EMPTIVE = 12;
    private static final List<CallPriority> ALL =
            IntStream.range(0, 1 << WIDTH).mapToObj(CallPriority::new).toList();

    public CallPriority {
        Widths.require(code, WIDTH, "call priority");
    }

    public static CallPriority of(int code) {
        return ALL.get(Widths.require(code, WIDTH, "call priority"));
    }

    public static CallPriority read(PduReader in) {
        return in.meaning(of(in.uint(FIELD, WIDTH)));
    }

    public boolean isPreEmptive() {
        return code >= FIRST_PRE_EMPTIVE;
    }

    public boolean isEmergency() {
        return code == EMERGENCY.code;
    }

    public void write(BitWriter out) {
        out.uint(code, WIDTH);
    }

    @Override
    public String toString() {
        if (isPreEmptive()) {
            return isEmergency() ? "emergency" : "pre-emptive priority " + (code - FIRST_PRE_EMPTIVE + 1);
        }
        return code == 0 ? "undefined" : "priority " + code;
    }
}
