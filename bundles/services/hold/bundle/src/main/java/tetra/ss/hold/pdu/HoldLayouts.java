package tetra.ss.hold.pdu;

import static tetra.ss.kit.pdu.Elements.codes;
import static tetra.ss.kit.pdu.Elements.counted;
import static tetra.ss.kit.pdu.Elements.flag;
import static tetra.ss.kit.pdu.Elements.ssi;
import static tetra.ss.kit.pdu.Elements.uint;
import static tetra.ss.kit.pdu.Elements.unless;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.osgi.service.component.annotations.Component;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.NumberOf;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.PduSource;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Elements;
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.pdu.Fields;
import tetra.ss.kit.pdu.Layout;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.kit.pdu.PduSet;

/** The PDUs as XPro's encoders write them. The standard's tables were not in hand. */
@Component
public final class HoldLayouts implements PduLayouts {
    /** Why an interrogation fails, in the order of the codes. */
    public enum ListCause {
        ANY_REASON,
        NOT_SUBSCRIBED
    }

    /** Why a call is not held. */
    public enum HoldCause {
        ANY_REASON,
        NOT_SUBSCRIBED,
        TOO_MANY_HELD
    }

    /** Why a call is not retrieved, in the order of the codes. */
    public enum RetrieveCause {
        MAY_RETRY,
        FINAL,
        CONGESTION,
        STALE_IDENTIFIER,
        CLEARED,
        UNKNOWN_IDENTIFIER
    }

    /** The other end of a held call. One whose identity is restricted has neither part. */
    public record FarParty(Optional<Ssi> ssi, Optional<Mni> extension, Optional<ExternalNumber> number) {
        public static final FarParty RESTRICTED = new FarParty(Optional.empty(), Optional.empty(), Optional.empty());

        private Form form() {
            if (ssi.isEmpty()) {
                return Form.RESTRICTED;
            }
            if (number.isEmpty()) {
                return extension.isEmpty() ? Form.SSI : Form.TSI;
            }
            return extension.isEmpty() ? Form.SSI_AND_NUMBER : Form.TSI_AND_NUMBER;
        }
    }

    /** INTERROGATE ACK. */
    public record Listing(Optional<ListCause> failure, List<FarParty> parties) {}

    private enum Form {
        SSI,
        TSI,
        SSI_AND_NUMBER,
        TSI_AND_NUMBER,
        RESTRICTED
    }

    private record Renumbering(int from, int to) {}

    private record Move(Optional<List<Renumbering>> changed, Optional<List<Integer>> lost) {}

    private static final PduSet HOLD = PduSet.of(SsType.HOLD);
    private static final PduSource XPRO = PduSource.peer("xpro");
    private static final Element<Form> FORM = codes(
            "party_type",
            3,
            Form.SSI,
            Form.TSI,
            Form.SSI_AND_NUMBER,
            Form.TSI_AND_NUMBER,
            null,
            null,
            null,
            Form.RESTRICTED);
    private static final Element<Mni> EXTENSION =
            new Element<>("party_extension", in -> Mni.read(in, "party", "_extension"), (out, mni) -> mni.write(out));
    private static final Element<FarParty> PARTY = Element.of("party", f -> {
        Form form = f.type1(FORM, FarParty::form);
        return new FarParty(
                onlyIf(form != Form.RESTRICTED, f, ssi("party_ssi"), FarParty::ssi),
                onlyIf(form == Form.TSI || form == Form.TSI_AND_NUMBER, f, EXTENSION, FarParty::extension),
                onlyIf(
                        form == Form.SSI_AND_NUMBER || form == Form.TSI_AND_NUMBER,
                        f,
                        Elements.EXTERNAL_NUMBER,
                        FarParty::number));
    });
    private static final Element<Integer> OLD_CALL = uint("old_call_identifier", 14);
    private static final Element<Renumbering> RENUMBERING = Element.of(
            "renumbering",
            f -> new Renumbering(
                    f.type1(OLD_CALL, Renumbering::from), f.type1(uint("new_call_identifier", 14), Renumbering::to)));

    public static final Pdu<Empty> INTERROGATE = HOLD.up(5, "INTERROGATE", XPRO, Empty.LAYOUT);
    public static final Pdu<Listing> INTERROGATE_ACK = HOLD.down(
            6,
            "INTERROGATE ACK",
            XPRO,
            f -> new Listing(
                    f.type1(unless("success", codes("failure_cause", 1, ListCause.values())), Listing::failure),
                    f.type1(counted(NumberOf.of("held_calls", 3), PARTY), Listing::parties)));
    public static final Pdu<Empty> INVOKE = HOLD.up(7, "INVOKE", XPRO, Empty.LAYOUT);
    public static final Pdu<Optional<HoldCause>> INVOKE_ACK = HOLD.down(
            8,
            "INVOKE ACK",
            XPRO,
            Layout.of(unless(
                    "success",
                    codes(
                            "failure_cause",
                            2,
                            HoldCause.ANY_REASON,
                            HoldCause.NOT_SUBSCRIBED,
                            null,
                            HoldCause.TOO_MANY_HELD))));
    public static final Pdu<Empty> RETRIEVE = HOLD.up(14, "RETRIEVE", XPRO, Empty.LAYOUT);
    public static final Pdu<Optional<RetrieveCause>> RETRIEVE_ACK = HOLD.down(
            15, "RETRIEVE ACK", XPRO, Layout.of(unless("success", codes("failure_cause", 3, RetrieveCause.values()))));

    // For traces alone: no source gives their procedures.
    static {
        HOLD.<Move>down(9, "LOCATION CHANGE", XPRO, f -> {
            boolean lost = f.type1(flag("calls_lost"), move -> move.lost().isPresent());
            boolean changed =
                    f.type1(flag("identifiers_changed"), move -> move.changed().isPresent());
            return new Move(
                    onlyIf(changed, f, counted(NumberOf.of("changed_calls", 3), RENUMBERING), Move::changed),
                    onlyIf(lost, f, counted(NumberOf.of("lost_calls", 3), OLD_CALL), Move::lost));
        });
        HOLD.up(10, "MIGRATION", XPRO, Layout.of(uint("calls_on_hold", 3)));
        HOLD.down(11, "MIGRATION ACK", XPRO, Empty.LAYOUT);
    }

    @Override
    public List<SsLayout> layouts() {
        return HOLD.layouts();
    }

    private static <R, T> Optional<T> onlyIf(
            boolean present, Fields<R> f, Element<T> element, Function<R, Optional<T>> value) {
        return present
                ? Optional.of(f.type1(element, whole -> value.apply(whole).orElseThrow()))
                : Optional.empty();
    }
}
