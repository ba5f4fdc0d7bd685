package tetra.ss.sna.pdu;

import static tetra.ss.kit.pdu.Elements.PARTIES;
import static tetra.ss.kit.pdu.Elements.flag;
import static tetra.ss.kit.pdu.Elements.mask;
import static tetra.ss.kit.pdu.Elements.uint;
import static tetra.ss.sna.pdu.SnaElements.ASK;
import static tetra.ss.sna.pdu.SnaElements.ENTRIES;
import static tetra.ss.sna.pdu.SnaElements.NUMBERS;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.osgi.service.component.annotations.Component;
import tetra.ss.api.call.CallOption;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.ss.FailureCause;
import tetra.ss.codec.ss.Mask;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.PduSource;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Elements;
import tetra.ss.kit.pdu.Fields;
import tetra.ss.kit.pdu.Layout;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.kit.pdu.PduSet;
import tetra.ss.sna.pdu.SnaElements.Entries;
import tetra.ss.sna.pdu.SnaElements.Target;

/** The PDUs of SS type 7. */
@Component
public final class SnaLayouts implements PduLayouts {
    /** Tells a radio its short numbers. */
    public record Assign(Entries entries, boolean acknowledge, Optional<Integer> limitations) {}

    /** The radio's answer. */
    public record Assigned(boolean success, Repeated<Integer> numbers) {}

    /** Sets or deletes short numbers. Without {@code assign} the radios are not told; with it, it says whether they answer. */
    public record Define(Repeated<Address> parties, Entries entries, Optional<Boolean> assign) {}

    /** Its answer, with a cause unless it succeeded. */
    public record Defined(
            Repeated<Address> parties,
            Optional<Mask> partyMask,
            Repeated<Integer> numbers,
            Optional<Mask> numberMask,
            Optional<FailureCause> cause,
            Optional<Integer> refusedOptions) {}

    /** Asks what some of a party's short numbers stand for. */
    public record Interrogate(Address party, Repeated<Integer> numbers) {}

    /** Its answer for the numbers with one meaning, with a cause unless it succeeded. */
    public record Found(
            Address party,
            Repeated<Integer> numbers,
            Optional<Mask> mask,
            Optional<Target> target,
            Set<CallOption> options,
            Optional<Boolean> assign,
            Optional<FailureCause> cause) {}

    private static final PduSet SNA = PduSet.of(SsType.SNA);
    private static final PduSource XPRO = PduSource.peer("xpro");
    private static final Element<Boolean> SUCCESS = flag("success");
    private static final Element<Integer> LIMITATIONS = uint("limitations", 6);
    private static final Element<FailureCause> CAUSE = Elements.code("failure_cause", FailureCause.TABLE);

    public static final Element<Address> PARTY = Elements.address(Parties.PARTY);

    public static final Pdu<Assign> ASSIGN = SNA.down(
            5,
            "ASSIGN",
            XPRO,
            f -> new Assign(
                    f.type1(ENTRIES, Assign::entries),
                    f.type1(flag("acknowledge"), Assign::acknowledge),
                    f.type2(LIMITATIONS, Assign::limitations)));

    public static final Pdu<Assigned> ASSIGN_ACK = SNA.up(
            6,
            "ASSIGN ACK",
            XPRO,
            f -> new Assigned(f.type1(SUCCESS, Assigned::success), f.type1(NUMBERS, Assigned::numbers)));

    /** The peer's encoder loses each entry's number. This is its evident intent. */
    public static final Pdu<Define> DEFINE = SNA.up(
            7,
            "DEFINE",
            XPRO,
            f -> new Define(
                    f.type1(PARTIES, Define::parties),
                    f.type1(ENTRIES, Define::entries),
                    f.type1(ASK, Define::assign)));

    public static final Pdu<Defined> DEFINE_ACK = SNA.down(8, "DEFINE ACK", XPRO, SnaLayouts::defined);

    public static final Pdu<Interrogate> INTERROGATE = SNA.up(
            9,
            "INTERROGATE",
            XPRO,
            f -> new Interrogate(f.type1(PARTY, Interrogate::party), f.type1(NUMBERS, Interrogate::numbers)));

    public static final Pdu<Found> INTERROGATE_ACK = SNA.down(10, "INTERROGATE ACK", XPRO, SnaLayouts::found);

    public static final Pdu<Integer> SUPPORT_INFO = SNA.both(11, "SS SUPPORT INFO", XPRO, Layout.of(LIMITATIONS));

    @Override
    public List<SsLayout> layouts() {
        return SNA.layouts();
    }

    private static Defined defined(Fields<Defined> f) {
        Repeated<Address> parties = f.type1(PARTIES, Defined::parties);
        int count = parties.elements().stream().allMatch(ShortNumber.class::isInstance)
                ? SnaElements.count(parties, party -> ((ShortNumber) party).value())
                : Parties.count(parties);
        Optional<Mask> partyMask = f.type1(mask(count), Defined::partyMask);
        boolean success = f.type1(SUCCESS, it -> it.cause().isEmpty());
        Repeated<Integer> numbers = f.type1(NUMBERS, Defined::numbers);
        return new Defined(
                parties,
                partyMask,
                numbers,
                f.type1(maskOver(numbers), Defined::numberMask),
                success
                        ? Optional.empty()
                        : Optional.of(f.type1(CAUSE, it -> it.cause().orElseThrow())),
                f.type2(uint("refused_options", 9), Defined::refusedOptions));
    }

    private static Found found(Fields<Found> f) {
        Address party = f.type1(PARTY, Found::party);
        boolean success = f.type1(SUCCESS, it -> it.cause().isEmpty());
        Repeated<Integer> numbers = f.type1(NUMBERS, Found::numbers);
        Optional<Mask> mask = f.type1(maskOver(numbers), Found::mask);
        Optional<Target> target = f.type1(SnaElements.TARGET, Found::target);
        return new Found(
                party,
                numbers,
                mask,
                target,
                target.isPresent() ? f.type1(SnaElements.OPTIONS, Found::options) : Set.of(),
                success ? f.type1(ASK, Found::assign) : Optional.empty(),
                success
                        ? Optional.empty()
                        : Optional.of(f.type1(CAUSE, it -> it.cause().orElseThrow())));
    }

    private static Element<Optional<Mask>> maskOver(Repeated<Integer> numbers) {
        return mask(SnaElements.count(numbers, number -> number)).under("short_mask");
    }
}
