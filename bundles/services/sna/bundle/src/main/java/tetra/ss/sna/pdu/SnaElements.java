package tetra.ss.sna.pdu;

import static java.util.Objects.requireNonNull;
import static tetra.ss.kit.pdu.Elements.codes;
import static tetra.ss.kit.pdu.Elements.flag;
import static tetra.ss.kit.pdu.Elements.repeated;
import static tetra.ss.kit.pdu.Elements.uint;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tetra.ss.api.call.CallOption;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Elements;
import tetra.ss.kit.pdu.Fields;
import tetra.ss.kit.pdu.Layout;

/** The elements that several PDUs have. */
public final class SnaElements {
    /** What a short number stands for. */
    public record Target(Address address, Optional<ExternalNumber> digits) {}

    /** A short number that is set or, with no target, deleted. */
    public record Numbered(int number, Optional<Target> target) {}

    /** The options stand once, after the list, unless it only deletes. */
    public record Entries(Repeated<Numbered> listed, Set<CallOption> options) {}

    private enum Form {
        SSI,
        TSI,
        SSI_AND_DIGITS,
        TSI_AND_DIGITS,
        NOTHING;

        static Form of(Optional<Target> target) {
            return target.map(some -> values()[
                            (some.address() instanceof Tsi ? 1 : 0)
                                    + (some.digits().isPresent() ? 2 : 0)])
                    .orElse(NOTHING);
        }
    }

    private static final List<CallOption> FLAGS = List.of(
            CallOption.INVOKE_TPI,
            CallOption.OVERRIDE_CLIR,
            CallOption.OVERRIDE_BOC,
            CallOption.OVERRIDE_OUTGOING_CAD,
            CallOption.OVERRIDE_BIC,
            CallOption.OVERRIDE_INCOMING_CAD,
            CallOption.INVOKE_COLP);

    // Constants, since a party's row is read whenever they dial a short number.
    private static final Map<CallOption, Element<Boolean>> FLAG_OF = Stream.of(CallOption.values())
            .collect(Collectors.toUnmodifiableMap(
                    option -> option, option -> flag(option.name().toLowerCase(Locale.ROOT))));
    private static final Element<Form> FORM = codes(
            "form", 3, Form.SSI, Form.TSI, Form.SSI_AND_DIGITS, Form.TSI_AND_DIGITS, null, null, null, Form.NOTHING);
    private static final Element<Ssi> TO_SSI = Elements.ssi("to_ssi");
    private static final Element<Mni> TO_NETWORK =
            new Element<>("to", in -> Mni.read(in, "to", "_extension"), (out, mni) -> mni.write(out));

    public static final Element<Integer> NUMBER = uint("number", ShortNumber.WIDTH);
    static final Element<Repeated<Integer>> NUMBERS =
            repeated("numbers", Element.of("number", Layout.of(NUMBER))).under("short");

    /** Whether the radio is told, and if so whether it must answer. */
    static final Element<Optional<Boolean>> ASK = Elements.when("assign", flag("acknowledge"));

    public static final Element<Optional<Target>> TARGET = Element.of("to", SnaElements::target);
    public static final Element<Set<CallOption>> OPTIONS = Element.of("options", SnaElements::options);

    private static final Element<Repeated<Numbered>> LISTED = repeated(
            "entries",
            Element.of(
                    "entry", f -> new Numbered(f.type1(NUMBER, Numbered::number), f.type1(TARGET, Numbered::target))));

    static final Element<Entries> ENTRIES = Element.of("entries", f -> {
        Repeated<Numbered> listed = f.type1(LISTED.under("short"), Entries::listed);
        boolean sets =
                listed.elements().stream().anyMatch(entry -> entry.target().isPresent());
        return new Entries(listed, sets ? f.type1(OPTIONS, Entries::options) : Set.of());
    });

    private SnaElements() {}

    /** Returns how many entries a list or range has. */
    static <T> int count(Repeated<T> listed, ToIntFunction<T> value) {
        List<T> entries = listed.elements();
        return listed.isRange()
                ? Math.max(0, value.applyAsInt(entries.get(1)) - value.applyAsInt(entries.get(0)) + 1)
                : entries.size();
    }

    private static Optional<Target> target(Fields<Optional<Target>> f) {
        Form form = f.type1(FORM, Form::of);
        if (form == Form.NOTHING) {
            return Optional.empty();
        }
        Ssi ssi = f.type1(
                TO_SSI,
                it -> it.orElseThrow().address() instanceof Tsi tsi
                        ? new Ssi(tsi.ssi())
                        : (Ssi) it.orElseThrow().address());
        Address address = form == Form.TSI || form == Form.TSI_AND_DIGITS
                ? f.type1(TO_NETWORK, it -> ((Tsi) it.orElseThrow().address()).mni())
                        .tsi(ssi.value())
                : ssi;
        return Optional.of(new Target(
                address,
                form == Form.SSI_AND_DIGITS || form == Form.TSI_AND_DIGITS
                        ? Optional.of(f.type1(
                                Elements.EXTERNAL_NUMBER,
                                it -> it.orElseThrow().digits().orElseThrow()))
                        : Optional.empty()));
    }

    private static Set<CallOption> options(Fields<Set<CallOption>> f) {
        Set<CallOption> options = EnumSet.noneOf(CallOption.class);
        Consumer<CallOption> field = option -> {
            if (f.type1(requireNonNull(FLAG_OF.get(option)), set -> set.contains(option))) {
                options.add(option);
            }
        };
        FLAGS.forEach(field);
        if (options.contains(CallOption.INVOKE_TPI)) {
            field.accept(CallOption.INVOKE_TPI_NAME);
            field.accept(CallOption.INVOKE_TPI_PRIORITY);
        }
        return options;
    }
}
