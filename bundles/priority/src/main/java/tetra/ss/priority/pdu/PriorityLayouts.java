package tetra.ss.priority.pdu;

import static tetra.ss.kit.pdu.Elements.codes;
import static tetra.ss.kit.pdu.Elements.flaggedIdentity;
import static tetra.ss.kit.pdu.Elements.repeated;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import tetra.ss.api.call.Traffic;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.PduSource;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Layout;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.kit.pdu.PduSet;

/** Definition, assignment and interrogation, as in EN 300 392-12-16. The services differ only in their values. */
public abstract class PriorityLayouts implements PduLayouts {
    /** Table 26, from code 0 on. */
    public enum Scope {
        ALL,
        SPEECH,
        DATA;

        public static Scope of(Traffic traffic) {
            return traffic == Traffic.SPEECH ? SPEECH : DATA;
        }

        public List<Traffic> traffic() {
            return this == ALL ? List.of(Traffic.values()) : List.of(this == SPEECH ? Traffic.SPEECH : Traffic.DATA);
        }
    }

    /** Tables 31 to 33. Each table has codes for only some. */
    public enum Outcome {
        ACCEPTED,
        ACCEPTED_WITH_CHANGES,
        USER_NOT_REACHED,
        NOT_DEFINED,
        FAILED,
        NOT_AUTHORIZED,
        UNKNOWN_IDENTITY,
        INVALID_PARAMETERS,
        INSUFFICIENT_INFORMATION
    }

    /** The priorities for a basic service. Each service's table has only some of these fields. */
    public record Value(Scope scope, Optional<Integer> high, Optional<Integer> low, Optional<Integer> nonMembers) {}

    /** What DEFINE sets, and INTERROGATE ACK reports. */
    public record Setting(boolean activated, List<Value> values, boolean deliver, boolean acknowledge) {}

    /** Table 16. */
    public record Define(Repeated<Address> parties, Setting setting) {}

    /** Table 17. */
    public record DefineAck(Repeated<Address> parties, boolean activated, Outcome result) {}

    /** Table 14. */
    public record Assign(boolean activated, List<Value> values, boolean acknowledge) {}

    /** Table 15. */
    public record AssignAck(boolean activated, List<Value> values, Outcome result) {}

    /** Table 19. */
    public record InterrogateAck(Repeated<Address> parties, Outcome result, Optional<Setting> setting) {}

    public static final Element<Address> PARTY = flaggedIdentity(Parties.PARTY);
    public static final Element<Repeated<Address>> PARTIES = repeated(Parties.FIELD, PARTY);
    protected static final Element<Boolean> DELIVER = yesIfZero("deliver");
    protected static final Element<Boolean> ACKNOWLEDGE = yesIfZero("acknowledge");
    private static final Element<Boolean> ACTIVATED = yesIfZero("activated");

    private static final Element<Outcome> DEFINITION_RESULT = codes(
            "result",
            3,
            Outcome.ACCEPTED,
            Outcome.ACCEPTED_WITH_CHANGES,
            Outcome.USER_NOT_REACHED,
            Outcome.FAILED,
            Outcome.NOT_AUTHORIZED,
            Outcome.UNKNOWN_IDENTITY,
            Outcome.INVALID_PARAMETERS,
            Outcome.INSUFFICIENT_INFORMATION);

    private static final Element<Outcome> INTERROGATION_RESULT = codes(
            "result",
            3,
            Outcome.ACCEPTED,
            Outcome.USER_NOT_REACHED,
            Outcome.NOT_DEFINED,
            Outcome.FAILED,
            Outcome.NOT_AUTHORIZED,
            Outcome.UNKNOWN_IDENTITY,
            Outcome.INVALID_PARAMETERS);

    public final Pdu<Define> define;
    public final Pdu<DefineAck> defineAck;
    public final Pdu<Assign> assign;
    public final Pdu<AssignAck> assignAck;
    public final Pdu<Repeated<Address>> interrogate;
    public final Pdu<InterrogateAck> interrogateAck;
    protected final PduSet pdus;

    /**
     * Declares the PDUs.
     *
     * @param source gives the source of the PDU that has this table number in EN 300 392-12-16
     */
    protected PriorityLayouts(
            SsType type,
            IntFunction<PduSource> source,
            Element<List<Value>> definitions,
            Element<List<Value>> assignments) {
        pdus = PduSet.of(type);
        Element<Setting> setting = Element.of(
                "setting",
                f -> new Setting(
                        f.type1(ACTIVATED, Setting::activated),
                        f.type1(definitions, Setting::values),
                        f.type1(DELIVER, Setting::deliver),
                        f.type1(ACKNOWLEDGE, Setting::acknowledge)));
        define = pdus.up(
                5,
                "DEFINE",
                source.apply(16),
                f -> new Define(f.type1(PARTIES, Define::parties), f.type1(setting, Define::setting)));
        defineAck = pdus.down(
                6,
                "DEFINE ACK",
                source.apply(17),
                f -> new DefineAck(
                        f.type1(PARTIES, DefineAck::parties),
                        f.type1(ACTIVATED, DefineAck::activated),
                        f.type1(DEFINITION_RESULT, DefineAck::result)));
        assign = pdus.down(
                7,
                "ASSIGN",
                source.apply(14),
                f -> new Assign(
                        f.type1(ACTIVATED, Assign::activated),
                        f.type1(assignments, Assign::values),
                        f.type1(ACKNOWLEDGE, Assign::acknowledge)));
        assignAck = pdus.up(
                8,
                "ASSIGN ACK",
                source.apply(15),
                f -> new AssignAck(
                        f.type1(ACTIVATED, AssignAck::activated),
                        f.type1(assignments, AssignAck::values),
                        f.type1(DEFINITION_RESULT, AssignAck::result)));
        interrogate = pdus.up(13, "INTERROGATE", source.apply(18), Layout.of(PARTIES));
        interrogateAck = pdus.down(14, "INTERROGATE ACK", source.apply(19), f -> {
            Repeated<Address> parties = f.type1(PARTIES, InterrogateAck::parties);
            Outcome result = f.type1(INTERROGATION_RESULT, InterrogateAck::result);
            boolean found = result == Outcome.ACCEPTED || result == Outcome.USER_NOT_REACHED;
            return new InterrogateAck(
                    parties,
                    result,
                    found ? Optional.of(f.type1(setting, ack -> ack.setting().orElseThrow())) : Optional.empty());
        });
    }

    @Override
    public final List<SsLayout> layouts() {
        return pdus.layouts();
    }

    /** Returns a radio's acknowledgement of a PDU, if that asks for one. */
    public Optional<SsPdu> acceptanceOf(SsPdu pdu) {
        return Optional.of(pdu)
                .filter(assign::matches)
                .map(assign::decode)
                .filter(Assign::acknowledge)
                .map(asked -> assignAck.encode(new AssignAck(asked.activated(), asked.values(), Outcome.ACCEPTED)));
    }

    private static Element<Boolean> yesIfZero(String name) {
        return codes(name, 1, "yes", "no").map("yes"::equals, yes -> yes ? "yes" : "no");
    }
}
