package tetra.ss.codec.ss;

import java.util.List;
import java.util.stream.IntStream;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.bits.Widths;

/** A notification indicator (EN 300 392-9, table 3). A reserved code is kept, so that it spoils no PDU. Immutable. */
public record Notification(int code) implements Coded {
    public static final int WIDTH = 6;
    public static final String FIELD = "notification_indicator";

    private static final List<Notification> ALL =
            IntStream.range(0, 1 << WIDTH).mapToObj(Notification::new).toList();

    public static final Notification LE_BROADCAST = of(0);
    public static final Notification LE_ACKNOWLEDGEMENT = of(1);
    public static final Notification LE_PAGING = of(2);
    public static final Notification AL_OPERATION = of(3);
    public static final Notification CALL_BARRED_BY_BIC = of(4);
    public static final Notification CALL_BARRED_BY_BOC = of(5);
    public static final Notification CALL_FORWARDED = of(6);
    public static final Notification FORWARDING_ACTIVATED = of(7);
    public static final Notification IDENTITY_RESTRICTED = of(8);
    public static final Notification RESTRICTION_OVERRIDDEN = of(9);
    public static final Notification CALL_WAITING = of(10);
    public static final Notification CALL_ON_HOLD = of(11);
    public static final Notification CALL_RETRIEVED = of(12);
    public static final Notification INCLUDE_CALL = of(13);
    public static final Notification MULTIPARTY_CALL = of(14);
    public static final Notification LSC_INVOKED = of(15);
    public static final Notification CALL_REJECTED_BY_AS = of(16);
    public static final Notification AS_NOT_INVOKED = of(17);
    public static final Notification CALLED_USER_ALERTED = of(18);
    public static final Notification CALLED_USER_CONNECTED = of(19);
    public static final Notification CALL_PROCEEDING = of(20);
    public static final Notification CFU_INVOKED = of(21);
    public static final Notification CFB_INVOKED = of(22);
    public static final Notification CFNRY_INVOKED = of(23);
    public static final Notification CFNRC_INVOKED = of(24);
    public static final Notification AL_CALL = of(25);
    public static final Notification IMMINENT_DISCONNECTION = of(26);
    public static final Notification LIMITED_GROUP_COVERAGE = of(27);

    public Notification {
        Widths.require(code, WIDTH, "notification indicator");
    }

    public static Notification of(int code) {
        return ALL.get(Widths.require(code, WIDTH, "notification indicator"));
    }

    public static Notification read(PduReader in) {
        return in.meaning(of(in.uint(FIELD, WIDTH)));
    }

    public void write(BitWriter out) {
        out.uint(code, WIDTH);
    }

    @Override
    public String toString() {
        return switch (code) {
            case 0 -> "LE broadcast";
            case 1 -> "LE acknowledgement";
            case 2 -> "LE paging";
            case 3 -> "AL operation";
            case 4 -> "call barred by BIC";
            case 5 -> "call barred by BOC";
            case 6 -> "call forwarded";
            case 7 -> "forwarding activated";
            case 8 -> "identity restricted";
            case 9 -> "restriction overridden";
            case 10 -> "call waiting";
            case 11 -> "call on hold";
            case 12 -> "call retrieved";
            case 13 -> "include call";
            case 14 -> "multiparty call";
            case 15 -> "LSC invoked";
            case 16 -> "call rejected by AS";
            case 17 -> "AS not invoked or not supported";
            case 18 -> "called user alerted";
            case 19 -> "called user connected";
            case 20 -> "call proceeding";
            case 21 -> "CFU invoked";
            case 22 -> "CFB invoked";
            case 23 -> "CFNRy invoked";
            case 24 -> "CFNRc invoked";
            case 25 -> "AL call or speech item";
            case 26 -> "imminent disconnection";
            case 27 -> "limited group coverage";
            default -> "reserved notification " + code;
        };
    }
}
