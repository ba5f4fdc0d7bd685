package tetra.ss.dl.pdu;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import tetra.ss.api.call.Traffic;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.api.Watch;

/** The provisional elements. */
final class Elements {
    private static final int CALL_WIDTH = 14;
    private static final int OUTCOME_WIDTH = 4;
    private static final int ANSWER_WIDTH = 2;
    private static final int DELAY_WIDTH = 8;

    /** By code point. */
    private static final List<Outcome> OUTCOMES = List.of(
            Outcome.DONE,
            Outcome.ANY_REASON,
            Outcome.NOT_AUTHORIZED,
            Outcome.UNKNOWN_IDENTITY,
            Outcome.RANGE_NOT_SUPPORTED,
            Outcome.INVALID_CONTENTS,
            Outcome.NOT_SUBSCRIBED,
            Outcome.NOT_LICENSED,
            Outcome.NO_SUCH_CALL,
            Outcome.NOT_MONITORING,
            Outcome.EMERGENCY_CALL);

    /** By code point. */
    private static final List<DiscreetListening.Answer> ANSWERS =
            List.of(DiscreetListening.Answer.ACCEPT, DiscreetListening.Answer.NO, DiscreetListening.Answer.NEVER);

    private Elements() {}

    static int readCall(PduReader in) {
        return in.uint("call_identifier", CALL_WIDTH);
    }

    static BitWriter begin(DlPduType type, int call) {
        return type.header().uint(call, CALL_WIDTH);
    }

    static Outcome readOutcome(PduReader in) {
        return readCoded(in, "result", OUTCOME_WIDTH, OUTCOMES);
    }

    static BitWriter write(BitWriter out, Outcome outcome) {
        return out.uint(
                OUTCOMES.indexOf(outcome == Outcome.NOT_RECORDED ? Outcome.ANY_REASON : outcome), OUTCOME_WIDTH);
    }

    static DiscreetListening.Answer readAnswer(PduReader in) {
        return readCoded(in, "answer", ANSWER_WIDTH, ANSWERS);
    }

    static BitWriter write(BitWriter out, DiscreetListening.Answer answer) {
        return out.uint(ANSWERS.indexOf(answer), ANSWER_WIDTH);
    }

    /** Speech 1, data 1. */
    static Set<Traffic> readTraffic(PduReader in) {
        Set<Traffic> traffic = EnumSet.noneOf(Traffic.class);
        if (in.flag("speech")) {
            traffic.add(Traffic.SPEECH);
        }
        if (in.flag("data")) {
            traffic.add(Traffic.DATA);
        }
        return traffic;
    }

    static void writeTraffic(BitWriter out, Set<Traffic> traffic) {
        out.flag(traffic.contains(Traffic.SPEECH)).flag(traffic.contains(Traffic.DATA));
    }

    /** Group call only 1, join at once 1, delay timer 8. */
    static Watch readOptions(PduReader in, Set<Traffic> traffic) {
        return new Watch(
                traffic,
                in.flag("group_call_only") ? Watch.Calls.GROUP_ONLY : Watch.Calls.ALL,
                in.flag("join_at_once") ? Watch.Joining.AT_ONCE : Watch.Joining.ON_ACCEPTING,
                in.uint("delay_timer", DELAY_WIDTH));
    }

    static void writeOptions(BitWriter out, Watch watch) {
        out.flag(watch.calls() == Watch.Calls.GROUP_ONLY)
                .flag(watch.joining() == Watch.Joining.AT_ONCE)
                .uint(watch.delaySeconds(), DELAY_WIDTH);
    }

    static <T> T ended(PduReader in, T pdu) {
        in.end();
        return pdu;
    }

    static SsPdu ended(BitWriter out) {
        return new SsPdu(out.end().toBits());
    }

    private static <T> T readCoded(PduReader in, String field, int width, List<T> byCode) {
        int code = in.uint(field, width);
        if (code >= byCode.size()) {
            throw in.invalid(field, "value " + code + " is reserved");
        }
        return in.meaning(byCode.get(code));
    }
}
