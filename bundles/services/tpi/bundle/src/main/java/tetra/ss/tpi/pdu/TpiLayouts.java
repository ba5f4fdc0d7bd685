package tetra.ss.tpi.pdu;

import static tetra.ss.codec.ss.PduSource.standard;
import static tetra.ss.kit.pdu.Elements.ANSWERED_PARTIES;
import static tetra.ss.kit.pdu.Elements.DEMAND_PRIORITY;
import static tetra.ss.kit.pdu.Elements.EXTERNAL_NUMBER;
import static tetra.ss.kit.pdu.Elements.MNEMONIC_NAME;
import static tetra.ss.kit.pdu.Elements.PARTIES;
import static tetra.ss.kit.pdu.Elements.address;
import static tetra.ss.kit.pdu.Elements.flag;
import static tetra.ss.kit.pdu.Elements.identity;
import static tetra.ss.kit.pdu.Elements.list;
import static tetra.ss.kit.pdu.Elements.mask;
import static tetra.ss.kit.pdu.Elements.repeated;
import static tetra.ss.kit.pdu.Elements.unless;

import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.osgi.service.component.annotations.Component;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.Mask;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsType;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.pdu.Layout;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.kit.pdu.PduSet;
import tetra.ss.tpi.api.ActivationRequest;
import tetra.ss.tpi.api.ActivationState;
import tetra.ss.tpi.api.Result;

/** The PDUs of clause 5.2.1, with the types of table 33. */
@Component
public final class TpiLayouts implements PduLayouts {
    private static final PduSet TPI = PduSet.of(SsType.TPI);

    /** Table 10. */
    public record Activate(Repeated<Address> parties, ActivationRequest request) {}

    /** One repeated set of table 12. */
    public record Naming(Address party, MnemonicName name) {}

    /**
     * Any of the four ACKs.
     *
     * @param found after a successful interrogation, a name or a bearer for each entry that the ACK concerns
     */
    public record Answer<E, F>(Repeated<E> listed, Optional<Mask> mask, List<F> found, Verdict verdict) {}

    /**
     * Table 14.
     *
     * @param name absent where CLIR is invoked; of length 0 where there is none to send
     */
    public record Inform(
            Optional<MnemonicName> name,
            Optional<Address> talker,
            Optional<DemandPriority> priority,
            Optional<ExternalNumber> externalNumber) {
        public Inform {
            if (name.isEmpty() && (talker.isPresent() || externalNumber.isPresent())) {
                throw new IllegalArgumentException("with CLIR invoked, INFORM has no address and no number");
            }
        }
    }

    /** Tables 35 and 36. */
    public record Profile(ActivationState state, MnemonicName name) {}

    private static final Element<Repeated<MnemonicName>> NAMES = repeated("names", MNEMONIC_NAME);

    public static final Element<Naming> NAMING = Element.of(
            Parties.PARTY,
            f -> new Naming(f.type1(address(Parties.PARTY), Naming::party), f.type1(MNEMONIC_NAME, Naming::name)));

    public static final Pdu<Activate> ACTIVATE = TPI.both(
            5,
            "ACTIVATE",
            standard("table 10"),
            f -> new Activate(
                    f.type1(PARTIES, Activate::parties), f.type1(TpiElements.ACTIVATION_REQUEST, Activate::request)));

    public static final Pdu<Answer<Address, Empty>> ACTIVATE_ACK =
            TPI.both(6, "ACTIVATE ACK", standard("table 11"), changeAck(TpiElements.ACTIVATION_FAILURE));

    public static final Pdu<Repeated<Naming>> DEFINE =
            TPI.both(7, "DEFINE", standard("table 12"), Layout.of(repeated(Parties.FIELD, NAMING)));

    public static final Pdu<Answer<Address, Empty>> DEFINE_ACK =
            TPI.both(8, "DEFINE ACK", standard("table 13"), changeAck(TpiElements.DEFINITION_FAILURE));

    public static final Pdu<Repeated<Address>> INTERROGATE =
            TPI.both(9, "INTERROGATE", standard("table 15"), Layout.of(PARTIES));

    /** The table bars a name of length 0, but nothing else could say that a group or a user has none. */
    public static final Pdu<Answer<Address, MnemonicName>> INTERROGATE_ACK = TPI.both(
            10,
            "INTERROGATE ACK",
            standard("table 16"),
            interrogateAck(
                    ANSWERED_PARTIES, Parties::count, "names", MNEMONIC_NAME, TpiElements.INTERROGATION_FAILURE));

    /** The table bars the range types 0 and 15. They are read all the same, so that the refusal can say why. */
    public static final Pdu<Repeated<MnemonicName>> INTERROGATE_BY_NAME =
            TPI.both(11, "INTERROGATE BY NAME", standard("table 17"), Layout.of(NAMES));

    /** The addresses and the activation state are taken to follow a success only. */
    public static final Pdu<Answer<MnemonicName, Address>> INTERROGATE_BY_NAME_ACK = TPI.both(
            12,
            "INTERROGATE BY NAME ACK",
            standard("table 18"),
            interrogateAck(
                    NAMES,
                    TpiLayouts::countNames,
                    Parties.FIELD,
                    identity(Parties.PARTY),
                    TpiElements.BY_NAME_FAILURE));

    public static final Pdu<Empty> NAME_REQ = TPI.both(13, "NAME REQ", standard("table 19"), Empty.LAYOUT);

    public static final Pdu<MnemonicName> NAME_ACK =
            TPI.both(14, "NAME ACK", standard("table 20"), Layout.of(MNEMONIC_NAME));

    public static final Pdu<Empty> TX_PRIORITY_REQUEST =
            TPI.both(15, "TX PRIORITY REQUEST", standard("table 22"), Empty.LAYOUT);

    public static final Pdu<Empty> TX_DEMAND_PRIORITY =
            TPI.both(16, "TX DEMAND PRIORITY", standard("table 23"), Empty.LAYOUT);

    private static final Element<Optional<MnemonicName>> NAME_UNLESS_CLIR = unless("clir_invoked", MNEMONIC_NAME);
    private static final Element<Address> TALKING_PARTY = identity("talking_party");

    public static final Pdu<Inform> INFORM = TPI.both(
            17,
            "INFORM",
            standard("table 14"),
            f -> new Inform(
                    f.type1(NAME_UNLESS_CLIR, Inform::name),
                    f.type2(TALKING_PARTY, Inform::talker),
                    f.type2(DEMAND_PRIORITY, Inform::priority),
                    f.type2(EXTERNAL_NUMBER, Inform::externalNumber)));

    public static final Pdu<Empty> NAME_REQ_BIS = TPI.both(18, "NAME REQ BIS", standard("table 21"), Empty.LAYOUT);

    /** The name's length counts bits, as 5.2.2.17 says, though table 35's note speaks of octets. */
    public static final Element<Profile> PROFILE = TPI.profile(f ->
            new Profile(f.type1(TpiElements.ACTIVATION_STATE, Profile::state), f.type1(MNEMONIC_NAME, Profile::name)));

    /** Table 36, from a network that sends names. */
    public static final Element<ActivationState> PROFILE_ACK = TPI.profile(f -> {
        ActivationState state = f.type1(TpiElements.ACTIVATION_STATE, same -> same);
        f.type1(flag("sends_names"), always -> true);
        return state;
    });

    @Override
    public List<SsLayout> layouts() {
        return TPI.layouts();
    }

    /** The mask precedes the result. */
    private static Layout<Answer<Address, Empty>> changeAck(Element<Result.Failure> causes) {
        return f -> {
            Repeated<Address> parties = f.type1(ANSWERED_PARTIES, Answer::listed);
            Optional<Mask> mask = f.type1(mask(Parties.count(parties)), Answer::mask);
            boolean accepted = f.type1(TpiElements.RESULT, ack -> ack.verdict().isAccepted());
            return new Answer<>(
                    parties, mask, List.of(), f.type1(TpiElements.verdict(accepted, causes), Answer::verdict));
        };
    }

    /** The result precedes the mask. */
    private static <E, F> Layout<Answer<E, F>> interrogateAck(
            Element<Repeated<E>> asked,
            ToIntFunction<Repeated<E>> entries,
            String foundKey,
            Element<F> found,
            Element<Result.Failure> causes) {
        return f -> {
            Repeated<E> listed = f.type1(asked, Answer::listed);
            int count = entries.applyAsInt(listed);
            boolean accepted = f.type1(TpiElements.RESULT, ack -> ack.verdict().isAccepted());
            Optional<Mask> mask = f.type1(mask(count), Answer::mask);
            List<F> each =
                    accepted ? f.type1(list(foundKey, Parties.selected(count, mask), found), Answer::found) : List.of();
            return new Answer<>(listed, mask, each, f.type1(TpiElements.verdict(accepted, causes), Answer::verdict));
        };
    }

    private static int countNames(Repeated<MnemonicName> names) {
        if (names.isRange() || names.elements().isEmpty()) {
            throw new IllegalArgumentException("the ACK lists at least one name, and names cannot form a range");
        }
        return names.elements().size();
    }
}
