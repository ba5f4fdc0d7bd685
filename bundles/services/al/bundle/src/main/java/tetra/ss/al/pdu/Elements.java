package tetra.ss.al.pdu;

import java.util.List;
import java.util.Optional;
import tetra.ss.al.api.InterrogationResult;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.Parties;

/** The elements and PDU bodies that the dialects share (draft prETS 300 392-12-21, 6.3 and 6.4). */
final class Elements {
    static final String AFFECTED = "affected_party";
    static final String SECOND = "second_listening_party";

    private static final String CALL = "call_identifier";
    private static final int CALL_WIDTH = 14;
    private static final int INVOCATION_WIDTH = 4;
    private static final int INTERROGATION_WIDTH = 3;

    /** Table 26, by code point. */
    private static final List<InvocationResult> INVOCATION = List.of(
            InvocationResult.ACCEPTED,
            InvocationResult.NOT_SUPPORTED,
            InvocationResult.NOT_AUTHORIZED,
            InvocationResult.AFFECTED_USER_BUSY,
            InvocationResult.SECOND_PARTY_NOT_INCLUDED,
            InvocationResult.UNKNOWN_IDENTITY,
            InvocationResult.PARAMETERS_NOT_VALID,
            InvocationResult.INSUFFICIENT_INFORMATION,
            InvocationResult.ANY_REASON);

    /** Table 25, by code point. */
    private static final List<InterrogationResult> INTERROGATION = List.of(
            InterrogationResult.INVOKED,
            InterrogationResult.NOT_INVOKED,
            InterrogationResult.NOT_AUTHORIZED,
            InterrogationResult.UNKNOWN_IDENTITY,
            InterrogationResult.PARAMETERS_NOT_VALID,
            InterrogationResult.INSUFFICIENT_INFORMATION,
            InterrogationResult.ANY_REASON);

    private Elements() {}

    static AlMessage.Finding readFinding(PduReader in) {
        return new AlMessage.Finding(
                Address.read(in, Parties.PARTY), readResult(in, INTERROGATION_WIDTH, INTERROGATION));
    }

    static void writeFinding(BitWriter out, AlMessage.Finding finding) {
        finding.party().write(out);
        out.uint(INTERROGATION.indexOf(finding.result()), INTERROGATION_WIDTH);
    }

    /** Reads the O-bit, the second listening party if there is one, and the closing bits. */
    static Optional<Address> readSecondAndEnd(PduReader in) {
        boolean oBit = in.optionals();
        Optional<Address> second = in.optional(oBit, SECOND, from -> Address.read(from, SECOND));
        in.endOptionals(oBit);
        return second;
    }

    static void writeSecondAndEnd(BitWriter out, Optional<Address> second) {
        out.flag(second.isPresent());
        second.ifPresent(address -> address.write(out.flag(true)));
        out.endOptionals(second.isPresent());
    }

    /** Table 13. */
    static AlMessage.AddListener readAddListener(PduReader in) {
        return ended(in, new AlMessage.AddListener(in.uint(CALL, CALL_WIDTH), Address.read(in, SECOND)));
    }

    static void writeAddListener(BitWriter out, AlMessage.AddListener pdu) {
        pdu.second().write(out.uint(pdu.call(), CALL_WIDTH));
        out.end();
    }

    /** Table 15. */
    static AlMessage.Response readResponse(PduReader in) {
        return ended(
                in, new AlMessage.Response(in.uint(CALL, CALL_WIDTH), readResult(in, INVOCATION_WIDTH, INVOCATION)));
    }

    static void writeResponse(BitWriter out, AlMessage.Response pdu) {
        out.uint(pdu.call(), CALL_WIDTH)
                .uint(codeOf(pdu.result()), INVOCATION_WIDTH)
                .end();
    }

    /** Table 16, and TS 100 392-2 table E.8. */
    static AlMessage.Outcome readOutcome(PduReader in) {
        return ended(
                in, new AlMessage.Outcome(Address.read(in, AFFECTED), readResult(in, INVOCATION_WIDTH, INVOCATION)));
    }

    static void writeOutcome(BitWriter out, AlMessage.Outcome pdu) {
        pdu.affected().write(out);
        out.uint(codeOf(pdu.result()), INVOCATION_WIDTH).end();
    }

    /** Table 17. */
    static AlMessage.Information readInformation(PduReader in) {
        return ended(in, new AlMessage.Information(in.uint(CALL, CALL_WIDTH), Address.read(in, AFFECTED)));
    }

    static void writeInformation(BitWriter out, AlMessage.Information pdu) {
        pdu.affected().write(out.uint(pdu.call(), CALL_WIDTH));
        out.end();
    }

    static <T> T ended(PduReader in, T pdu) {
        in.end();
        return pdu;
    }

    private static int codeOf(InvocationResult result) {
        return INVOCATION.indexOf(result == InvocationResult.NOT_RECORDED ? InvocationResult.ANY_REASON : result);
    }

    private static <T> T readResult(PduReader in, int width, List<T> byCode) {
        int code = in.uint("result", width);
        if (code >= byCode.size()) {
            throw in.invalid("result", "value " + code + " is reserved");
        }
        return in.meaning(byCode.get(code));
    }
}
