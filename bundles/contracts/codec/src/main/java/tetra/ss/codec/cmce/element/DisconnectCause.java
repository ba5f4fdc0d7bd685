package tetra.ss.codec.cmce.element;

import java.util.List;
import java.util.stream.IntStream;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.bits.Widths;

/** Why a call ends (14.8.18). A reserved code is kept, so that it never stops a call from ending. Immutable. */
public record DisconnectCause(int code) implements Coded {
    public static final int WIDTH = 5;
    public static final String FIELD = "disconnect_cause";

    private static final List<DisconnectCause> ALL =
            IntStream.range(0, 1 << WIDTH).mapToObj(DisconnectCause::new).toList();

    public static final DisconnectCause UNKNOWN = of(0);
    public static final DisconnectCause USER_REQUEST = of(1);
    public static final DisconnectCause CALLED_PARTY_BUSY = of(2);
    public static final DisconnectCause CALLED_PARTY_NOT_REACHABLE = of(3);
    public static final DisconnectCause CALLED_PARTY_LACKS_ENCRYPTION = of(4);
    public static final DisconnectCause CONGESTION = of(5);
    public static final DisconnectCause TRAFFIC_CASE_NOT_ALLOWED = of(6);
    public static final DisconnectCause TRAFFIC_CASE_INCOMPATIBLE = of(7);
    public static final DisconnectCause SERVICE_UNAVAILABLE = of(8);
    public static final DisconnectCause PRE_EMPTED = of(9);
    public static final DisconnectCause INVALID_CALL_IDENTIFIER = of(10);
    public static final DisconnectCause REJECTED_BY_CALLED_PARTY = of(11);
    public static final DisconnectCause NO_IDLE_CC_ENTITY = of(12);
    public static final DisconnectCause TIMER_EXPIRY = of(13);
    public static final DisconnectCause SWMI_REQUEST = of(14);
    public static final DisconnectCause ACKNOWLEDGED_SERVICE_INCOMPLETE = of(15);
    public static final DisconnectCause UNKNOWN_IDENTITY = of(16);
    public static final DisconnectCause SS_SPECIFIC = of(17);
    public static final DisconnectCause UNKNOWN_EXTERNAL_IDENTITY = of(18);
    public static final DisconnectCause RESTORATION_FAILED = of(19);
    public static final DisconnectCause CALLED_PARTY_REQUIRES_ENCRYPTION = of(20);
    public static final DisconnectCause CONCURRENT_SETUP_UNSUPPORTED = of(21);
    public static final DisconnectCause SAME_DM_GATEWAY = of(22);
    public static final DisconnectCause NON_OWNER_REQUEST = of(23);

    public DisconnectCause {
        Widths.require(code, WIDTH, "disconnect cause");
    }

    public static DisconnectCause of(int code) {
        return ALL.get(Widths.require(code, WIDTH, "disconnect cause"));
    }

    public static DisconnectCause read(PduReader in) {
        return in.meaning(of(in.uint(FIELD, WIDTH)));
    }

    public void write(BitWriter out) {
        out.uint(code, WIDTH);
    }

    @Override
    public String toString() {
        return switch (code) {
            case 0 -> "unknown";
            case 1 -> "user request";
            case 2 -> "called party busy";
            case 3 -> "called party not reachable";
            case 4 -> "called party lacks encryption";
            case 5 -> "congestion";
            case 6 -> "traffic case not allowed";
            case 7 -> "traffic case incompatible";
            case 8 -> "service unavailable";
            case 9 -> "pre-empted";
            case 10 -> "invalid call identifier";
            case 11 -> "rejected by called party";
            case 12 -> "no idle CC entity";
            case 13 -> "timer expiry";
            case 14 -> "SwMI request";
            case 15 -> "acknowledged service incomplete";
            case 16 -> "unknown identity";
            case 17 -> "SS-specific";
            case 18 -> "unknown external identity";
            case 19 -> "the other user's restoration failed";
            case 20 -> "called party requires encryption";
            case 21 -> "concurrent set-up unsupported";
            case 22 -> "both parties under one DM gateway";
            case 23 -> "requested by a non-owner";
            default -> "reserved cause " + code;
        };
    }
}
