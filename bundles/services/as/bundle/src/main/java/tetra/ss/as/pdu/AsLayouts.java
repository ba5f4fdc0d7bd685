package tetra.ss.as.pdu;

import static tetra.ss.kit.pdu.Elements.ANSWERED_PARTIES;
import static tetra.ss.kit.pdu.Elements.PARTIES;
import static tetra.ss.kit.pdu.Elements.address;
import static tetra.ss.kit.pdu.Elements.code;
import static tetra.ss.kit.pdu.Elements.codes;
import static tetra.ss.kit.pdu.Elements.flag;
import static tetra.ss.kit.pdu.Elements.identity;
import static tetra.ss.kit.pdu.Elements.list;
import static tetra.ss.kit.pdu.Elements.mask;
import static tetra.ss.kit.pdu.Elements.repeated;
import static tetra.ss.kit.pdu.Elements.uint;
import static tetra.ss.kit.pdu.Elements.when;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import tetra.ss.as.api.Assignment;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.codec.ss.Mask;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.PduSource;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.pdu.Layout;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.kit.pdu.PduSet;

/** The PDUs of clause 5.2.1. */
@Component
public final class AsLayouts implements PduLayouts {
    private static final PduSet AS = PduSet.of(SsType.AS);
    private static final PduSource XPRO = PduSource.peer("xpro");

    /** One area for all the numbers. It names nobody: the areas are those of the address that it is sent to. */
    public record Assign(Repeated<Integer> numbers, Optional<AirArea> area, boolean acknowledge) {}

    /** One area for all the numbers. */
    public record Define(
            Repeated<Address> parties, Repeated<Integer> numbers, Optional<AirArea> area, Assignment assignment) {}

    /** Each mask says which entries of the list before it the result is for. */
    public record DefineAck(
            Repeated<Address> parties,
            Optional<Mask> partyMask,
            Repeated<Integer> numbers,
            Optional<Mask> numberMask,
            Optional<FailureCause> failure) {}

    /** An empty list of numbers asks for all. */
    public record Interrogate(Address party, Repeated<Integer> numbers) {}

    /** After a success it has an area for each number that the mask selects, and says how those are assigned. */
    public record InterrogateAck(
            Address party,
            Repeated<Integer> numbers,
            Optional<Mask> mask,
            List<Optional<AirArea>> areas,
            Assignment assignment,
            Optional<FailureCause> failure) {}

    /**
     * INVOKE, which has no area, or INVOKE EXT.
     *
     * @param inhibition whether the caller and important users take part from outside the area
     */
    public record Invoke(int number, Optional<AirArea> area, boolean inhibition) {}

    /** The invocation failure causes, in the order of their codes. Only 8 and 9 are said not to end the call. */
    public enum Cause {
        NOT_SUBSCRIBED,
        NUMBER_NOT_DEFINED,
        NOT_SUPPORTED_BY_CALLED_HOME,
        OPTION_NOT_SUPPORTED_BY_HOME,
        OTHER_OPTION_NOT_SUPPORTED_BY_HOME,
        NOT_SUPPORTED_BY_TERMINATING,
        NOT_SUPPORTED_BY_CONTROLLING,
        NOT_SUPPORTED_BY_CRITICAL_PARTICIPATING,
        NOT_SUPPORTED_BY_PARTICIPATING,
        NOT_SUPPORTED_BY_ORIGINATING,
        DEFINITION_NOT_SUPPORTED_BY_TERMINATING,
        DEFINITION_NOT_SUPPORTED_BY_CONTROLLING
    }

    private static final Element<Integer> NUMBER = uint("area_number", 8);
    public static final Element<Repeated<Integer>> NUMBERS =
            repeated("list", NUMBER).under("numbers");

    private static final Element<Boolean> RESULT = flag("result");
    private static final Element<Boolean> ACKNOWLEDGE = flag("acknowledgement_requested");
    private static final Element<Boolean> INHIBITION = flag("inhibition");
    private static final Element<FailureCause> FAILURE = code("failure_cause", FailureCause.TABLE);

    private static final Element<Assignment> ASSIGNMENT = when("assignment_requested", ACKNOWLEDGE)
            .map(
                    asked -> asked.map(ack -> ack ? Assignment.ACKNOWLEDGED : Assignment.UNACKNOWLEDGED)
                            .orElse(Assignment.NONE),
                    how -> how == Assignment.NONE ? Optional.empty() : Optional.of(how == Assignment.ACKNOWLEDGED));

    public static final Pdu<Assign> ASSIGN = AS.both(
            5,
            "ASSIGN",
            XPRO,
            f -> new Assign(
                    f.type1(NUMBERS, Assign::numbers),
                    f.type1(AirArea.ELEMENT, Assign::area),
                    f.type1(ACKNOWLEDGE, Assign::acknowledge)));

    public static final Pdu<Boolean> ASSIGN_ACK = AS.both(6, "ASSIGN ACK", XPRO, Layout.of(RESULT));

    public static final Pdu<Define> DEFINE = AS.both(
            7,
            "DEFINE",
            XPRO,
            f -> new Define(
                    f.type1(PARTIES, Define::parties),
                    f.type1(NUMBERS, Define::numbers),
                    f.type1(AirArea.ELEMENT, Define::area),
                    f.type1(ASSIGNMENT, Define::assignment)));

    public static final Pdu<DefineAck> DEFINE_ACK = AS.both(8, "DEFINE ACK", XPRO, f -> {
        Repeated<Address> parties = f.type1(ANSWERED_PARTIES, DefineAck::parties);
        Optional<Mask> partyMask = f.type1(mask(Parties.count(parties)), DefineAck::partyMask);
        boolean accepted = f.type1(RESULT, ack -> ack.failure().isEmpty());
        Repeated<Integer> numbers = f.type1(NUMBERS, DefineAck::numbers);
        return new DefineAck(
                parties,
                partyMask,
                numbers,
                f.type1(numberMask(numbers), DefineAck::numberMask),
                accepted
                        ? Optional.empty()
                        : Optional.of(f.type1(FAILURE, ack -> ack.failure().orElseThrow())));
    });

    public static final Pdu<Interrogate> INTERROGATE = AS.both(
            9,
            "INTERROGATE",
            XPRO,
            f -> new Interrogate(
                    f.type1(address(Parties.PARTY), Interrogate::party), f.type1(NUMBERS, Interrogate::numbers)));

    public static final Pdu<InterrogateAck> INTERROGATE_ACK = AS.both(10, "INTERROGATE ACK", XPRO, f -> {
        Address party = f.type1(identity(Parties.PARTY), InterrogateAck::party);
        boolean accepted = f.type1(RESULT, ack -> ack.failure().isEmpty());
        Repeated<Integer> numbers = f.type1(NUMBERS, InterrogateAck::numbers);
        Optional<Mask> mask = f.type1(numberMask(numbers), InterrogateAck::mask);
        if (!accepted) {
            FailureCause cause = f.type1(FAILURE, ack -> ack.failure().orElseThrow());
            return new InterrogateAck(party, numbers, mask, List.of(), Assignment.NONE, Optional.of(cause));
        }
        int selected = Parties.selected(expand(numbers).size(), mask);
        return new InterrogateAck(
                party,
                numbers,
                mask,
                f.type1(list("areas", selected, AirArea.ELEMENT), InterrogateAck::areas),
                f.type1(ASSIGNMENT, InterrogateAck::assignment),
                Optional.empty());
    });

    public static final Pdu<Empty> INVOCATION_QUALIFIER = AS.both(11, "INVOCATION QUALIFIER", XPRO, Empty.LAYOUT);

    public static final Pdu<Invoke> INVOKE = AS.both(
            12,
            "INVOKE",
            XPRO,
            f -> new Invoke(
                    f.type1(NUMBER, Invoke::number), Optional.empty(), f.type1(INHIBITION, Invoke::inhibition)));

    public static final Pdu<Empty> INVOKE_CONFIRM = AS.both(13, "INVOKE CONFIRM", XPRO, Empty.LAYOUT);

    public static final Pdu<Invoke> INVOKE_EXT = AS.both(
            14,
            "INVOKE EXT",
            XPRO,
            f -> new Invoke(
                    f.type1(NUMBER, Invoke::number),
                    f.type1(AirArea.ELEMENT, Invoke::area),
                    f.type1(INHIBITION, Invoke::inhibition)));

    public static final Pdu<Cause> INVOCATION_FAILURE =
            AS.both(15, "INVOCATION FAILURE", XPRO, Layout.of(codes("failure_cause", 4, Cause.values())));

    /** Returns each number of a list or range; none for a range that runs backwards. */
    public static List<Integer> expand(Repeated<Integer> numbers) {
        List<Integer> given = numbers.elements();
        return numbers.isRange()
                ? IntStream.rangeClosed(given.get(0), given.get(1)).boxed().toList()
                : given;
    }

    /** Returns the element of a migration profile: the SS type, then these fields. */
    public static <P> Element<P> profile(Layout<P> table) {
        return AS.profile(table);
    }

    @Override
    public List<SsLayout> layouts() {
        return AS.layouts();
    }

    private static Element<Optional<Mask>> numberMask(Repeated<Integer> numbers) {
        return mask(expand(numbers).size()).under("selected_numbers");
    }
}
