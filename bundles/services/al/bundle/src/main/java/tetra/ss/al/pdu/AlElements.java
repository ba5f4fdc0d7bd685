package tetra.ss.al.pdu;

import static tetra.ss.kit.pdu.Elements.address;
import static tetra.ss.kit.pdu.Elements.codes;

import java.util.EnumSet;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.Parties;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Layout;

/** The elements that the dialects share (draft prETS 300 392-12-21, 6.4). */
final class AlElements {
    static final Element<Address> PARTY = address(Parties.PARTY);
    static final Element<Address> AFFECTED = address("affected_party");
    static final Element<Address> SECOND = address("second_listening_party");

    /** Table 26. */
    static final Element<InvocationResult> RESULT = codes(
                    "result",
                    4,
                    InvocationResult.ACCEPTED,
                    InvocationResult.NOT_SUPPORTED,
                    InvocationResult.NOT_AUTHORIZED,
                    InvocationResult.AFFECTED_USER_BUSY,
                    InvocationResult.SECOND_PARTY_NOT_INCLUDED,
                    InvocationResult.UNKNOWN_IDENTITY,
                    InvocationResult.PARAMETERS_NOT_VALID,
                    InvocationResult.INSUFFICIENT_INFORMATION,
                    InvocationResult.ANY_REASON)
            .map(
                    read -> read,
                    result -> result == InvocationResult.NOT_RECORDED ? InvocationResult.ANY_REASON : result);

    private AlElements() {}

    /** Table 25, as far as that status. */
    static Element<AlMessage.Status> status(AlMessage.Status last) {
        return codes("result", 3, EnumSet.range(AlMessage.Status.INVOKED, last).toArray(AlMessage.Status[]::new));
    }

    static Layout<AlMessage.Outcome> outcome(Element<Address> party) {
        return f -> new AlMessage.Outcome(
                f.type1(party, AlMessage.Outcome::party), f.type1(RESULT, AlMessage.Outcome::result));
    }
}
