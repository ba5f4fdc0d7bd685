package tetra.ss.dl.pdu;

import static tetra.ss.kit.pdu.Elements.codes;
import static tetra.ss.kit.pdu.Elements.flag;
import static tetra.ss.kit.pdu.Elements.identity;
import static tetra.ss.kit.pdu.Elements.uint;

import java.util.List;
import java.util.Set;
import tetra.ss.api.call.Traffic;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.identity.Address;
import tetra.ss.dl.api.Activation.AccessPriority;
import tetra.ss.dl.api.DiscreetListening.Answer;
import tetra.ss.dl.api.InformDetails;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.api.Watch;
import tetra.ss.kit.pdu.Element;

/** The provisional elements. */
public final class DlElements {
    /** By two bits: data, then speech. */
    public static final List<Set<Traffic>> TRAFFIC_SETS =
            List.of(Set.of(), Set.of(Traffic.SPEECH), Set.of(Traffic.DATA), Set.of(Traffic.values()));

    public static final Element<Integer> CALL = uint("call_identifier", 14);
    public static final Element<AccessPriority> ACCESS_PRIORITY =
            codes("access_priority", 2, AccessPriority.LOW, AccessPriority.HIGH, AccessPriority.EMERGENCY);
    public static final Element<BasicService> BASIC_SERVICE =
            new Element<>(BasicService.FIELD, BasicService::read, (out, service) -> service.write(out));

    static final Element<Address> MONITORING_USER = identity("monitoring_party");
    static final Element<Answer> ANSWER = codes("answer", 2, Answer.ACCEPT, Answer.NO, Answer.NEVER);

    static final Element<Outcome> RESULT = codes(
                    "result",
                    4,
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
                    Outcome.EMERGENCY_CALL)
            .map(same -> same, outcome -> outcome == Outcome.NOT_RECORDED ? Outcome.ANY_REASON : outcome);

    static final Element<Set<Traffic>> SERVICES = Element.of("services", f -> {
        boolean speech = f.type1(flag("speech"), traffic -> traffic.contains(Traffic.SPEECH));
        boolean data = f.type1(flag("data"), traffic -> traffic.contains(Traffic.DATA));
        return TRAFFIC_SETS.get((speech ? 1 : 0) | (data ? 2 : 0));
    });

    static final Element<InformDetails> DETAILS = Element.of(
            "details",
            f -> new InformDetails(
                    f.type1(flag("call_in_progress"), InformDetails::callInProgress),
                    f.type1(flag("intrusion_allowed"), InformDetails::intrusionAllowed),
                    f.type1(flag("forced_release_allowed"), InformDetails::forcedReleaseAllowed),
                    f.type1(flag("multiple_users"), InformDetails::multipleUsers)));

    private DlElements() {}

    /** The rest of a watch on these services. */
    static Element<Watch> options(Set<Traffic> traffic) {
        return Element.of("options", f -> {
            boolean groupOnly = f.type1(flag("group_call_only"), watch -> watch.calls() == Watch.Calls.GROUP_ONLY);
            boolean atOnce = f.type1(flag("join_at_once"), watch -> watch.joining() == Watch.Joining.AT_ONCE);
            return new Watch(
                    traffic,
                    groupOnly ? Watch.Calls.GROUP_ONLY : Watch.Calls.ALL,
                    atOnce ? Watch.Joining.AT_ONCE : Watch.Joining.ON_ACCEPTING,
                    f.type1(uint("delay_timer", 8), Watch::delaySeconds));
        });
    }
}
