package tetra.ss.dl;

import static tetra.ss.rig.Wire.bits;
import static tetra.ss.rig.Wire.n;
import static tetra.ss.rig.Wire.ssi;

/** DL's provisional PDUs, written out from the tables of DL's README. */
final class DlWire {
    static final int MONITOR = 11;
    static final int MONITOR_ACK = 20;
    static final int INTRUDE = 13;
    static final int INTRUDE_ACK = 14;
    static final int FORCE = 15;
    static final int FORCE_ACK = 16;

    private DlWire() {}

    static String pdu(int type, String... fields) {
        return bits("010100", n(type, 5), bits(fields), "0");
    }

    static String onCall(int type, int call, String... fields) {
        return pdu(type, n(call, 14), bits(fields));
    }

    static String ack(int type, int call, int result) {
        return onCall(type, call, n(result, 4));
    }

    /** @param details call in progress, intrusion allowed, forced release allowed, multiple users */
    static String inform(int call, int watched, int caller, int called, String details) {
        return onCall(
                7, call, ssi(watched), ssi(caller), ssi(called), called / 1000 == 2 ? "00000100" : "00000000", details);
    }

    static String talking(int call, int talker) {
        return onCall(17, call, ssi(talker), "11");
    }

    static String cleared(int call) {
        return onCall(18, call);
    }
}
