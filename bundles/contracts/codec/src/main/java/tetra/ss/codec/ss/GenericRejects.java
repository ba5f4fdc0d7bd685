package tetra.ss.codec.ss;

import java.util.List;
import java.util.function.Function;
import tetra.ss.codec.bits.PduReader;

/** The layouts of the three rejects that every service shares (EN 300 392-9, 8.2). Thread-safe. */
public final class GenericRejects {
    private GenericRejects() {}

    /** Returns the rejects as the given service sends them. */
    public static List<SsLayout> of(SsType type) {
        return List.of(
                layout(type, "NOT SUPPORTED", SsPdu.NOT_SUPPORTED, in -> SsPdu.notSupported(type)),
                layout(
                        type,
                        "ACTION NOT SUPPORTED",
                        SsPdu.ACTION_NOT_SUPPORTED,
                        in -> SsPdu.actionNotSupported(type, in.uint("requested_ss_pdu_type", SsPdu.PDU_TYPE_WIDTH))),
                layout(type, "ISI PROBLEM", SsPdu.ISI_PROBLEM, in -> SsPdu.isiProblem(type)));
    }

    private static SsLayout layout(SsType type, String name, int pduType, Function<PduReader, SsPdu> fields) {
        Function<PduReader, SsMessage> body = in -> {
            SsPdu pdu = fields.apply(in);
            in.end();
            return () -> pdu;
        };
        return SsLayout.of(type + " " + name, type, pduType, body).withPduTypeWidth(SsPdu.PDU_TYPE_WIDTH);
    }
}
