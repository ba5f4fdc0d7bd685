package tetra.ss.ppc.pdu;

import static tetra.ss.codec.ss.PduSource.standard;
import static tetra.ss.kit.pdu.Elements.EXTERNAL_NUMBER;
import static tetra.ss.kit.pdu.Elements.codes;
import static tetra.ss.kit.pdu.Elements.counted;
import static tetra.ss.kit.pdu.Elements.uint;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.NumberOf;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Layout;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.priority.pdu.PriorityLayouts;

/** The PDUs of EN 300 392-12-16, 5.4. The types are those of table 29. */
@Component(service = PduLayouts.class)
public final class PpcLayouts extends PriorityLayouts {
    /** Table 22. */
    public record Withdraw(Repeated<Address> parties, boolean deliver, boolean acknowledge) {}

    /** Table 23. */
    public record WithdrawAck(Repeated<Address> parties, Outcome result) {}

    /** Table 30. */
    public record PreEmptedParty(Optional<Address> identity, Optional<ExternalNumber> number) {}

    private static final NumberOf DEFINITIONS = new NumberOf("number_of_definitions", "definitions", 2, 1, 2);
    private static final Element<Scope> BASIC_SERVICE = codes("basic_service", 2, Scope.values());

    /** A deactivation has no priority, and writes the undefined one (table 36). */
    private static final Element<Optional<Integer>> PRIORITY =
            uint("priority", 4).map(Optional::of, priority -> priority.orElse(0));

    /** Table 35. */
    private static final Element<Value> DEFINITION = Element.of(
            "definition",
            f -> new Value(
                    f.type1(BASIC_SERVICE, Value::scope),
                    f.type1(PRIORITY, Value::high),
                    Optional.empty(),
                    f.type2(uint("non_member_priority", 4), Value::nonMembers)));

    /** Table 34. */
    private static final Element<Value> ASSIGNMENT = Element.of(
            "assignment",
            f -> new Value(
                    f.type1(BASIC_SERVICE, Value::scope),
                    f.type1(PRIORITY, Value::high),
                    Optional.empty(),
                    Optional.empty()));

    /** Table 33. */
    private static final Element<Outcome> WITHDRAWAL_RESULT = codes(
            "result",
            3,
            Outcome.ACCEPTED,
            null,
            Outcome.USER_NOT_REACHED,
            Outcome.FAILED,
            Outcome.NOT_AUTHORIZED,
            Outcome.UNKNOWN_IDENTITY,
            Outcome.INVALID_PARAMETERS,
            Outcome.INSUFFICIENT_INFORMATION);

    /** Table 39. */
    private static final Element<Integer> SECONDS = codes("time_to_pre_emption", 4, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10);

    private static final Element<PreEmptedParty> PRE_EMPTED_PARTY = Element.of(
            "pre_empted_party",
            f -> new PreEmptedParty(
                    f.type2(PARTY, PreEmptedParty::identity), f.type2(EXTERNAL_NUMBER, PreEmptedParty::number)));

    public final Pdu<Withdraw> withdraw = pdus.up(
            9,
            "WITHDRAW",
            standard("table 22"),
            f -> new Withdraw(
                    f.type1(PARTIES, Withdraw::parties),
                    f.type1(DELIVER, Withdraw::deliver),
                    f.type1(ACKNOWLEDGE, Withdraw::acknowledge)));

    public final Pdu<WithdrawAck> withdrawAck = pdus.down(
            10,
            "WITHDRAW ACK",
            standard("table 23"),
            f -> new WithdrawAck(
                    f.type1(PARTIES, WithdrawAck::parties), f.type1(WITHDRAWAL_RESULT, WithdrawAck::result)));

    public final Pdu<Boolean> remove = pdus.down(11, "REMOVE", standard("table 20"), Layout.of(ACKNOWLEDGE));

    public final Pdu<Outcome> removeAck = pdus.up(12, "REMOVE ACK", standard("table 21"), Layout.of(WITHDRAWAL_RESULT));

    public final Pdu<Optional<Integer>> impending =
            pdus.down(15, "IMPENDING-PRE-EMPTION", standard("table 24"), f -> f.type2(SECONDS, seconds -> seconds));

    public final Pdu<List<PreEmptedParty>> userPreEmpted = pdus.down(
            16,
            "USER-PRE-EMPTED",
            standard("table 25"),
            Layout.of(counted(NumberOf.of("parties", 5), PRE_EMPTED_PARTY)));

    public PpcLayouts() {
        super(
                SsType.PPC,
                table -> standard("table " + table),
                counted(DEFINITIONS, DEFINITION),
                counted(DEFINITIONS, ASSIGNMENT));
    }

    @Override
    public Optional<SsPdu> acceptanceOf(SsPdu pdu) {
        return remove.matches(pdu) && remove.decode(pdu)
                ? Optional.of(removeAck.encode(Outcome.ACCEPTED))
                : super.acceptanceOf(pdu);
    }
}
