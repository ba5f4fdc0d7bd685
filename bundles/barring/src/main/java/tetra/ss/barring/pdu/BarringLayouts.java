package tetra.ss.barring.pdu;

import static tetra.ss.kit.pdu.Elements.codes;
import static tetra.ss.kit.pdu.Elements.flag;
import static tetra.ss.kit.pdu.Elements.flaggedIdentity;
import static tetra.ss.kit.pdu.Elements.repeated;

import java.util.List;
import java.util.Optional;
import tetra.ss.api.barring.BarringResult.Delivery;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.NumberOf;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.PduSource;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Elements;
import tetra.ss.kit.pdu.Fields;
import tetra.ss.kit.pdu.Layout;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.kit.pdu.PduSet;

/** The PDUs of one direction of barring. The peer has the same layouts under both SS types. */
public class BarringLayouts implements PduLayouts {
    /** What a definition does, from code 0 on. */
    public enum Edit {
        ADD,
        REPLACE,
        REMOVE
    }

    /** What a definition is for, from code 1 on. */
    public enum Scope {
        ALL,
        SPEECH,
        DATA,
        SHORT_DATA
    }

    /** What an interrogation asks for, from code 1 on. */
    public enum Asked {
        IDENTITIES,
        NUMBERS,
        BOTH
    }

    /** Why a call is barred, from code 0 on. */
    public enum Cause {
        OUTSIDE_CLOSED_GROUP,
        SERVICE_BARRED,
        ADDRESS_BARRED
    }

    /** The results of the three ACKs, each of which has some of them under codes of its own. */
    public enum Outcome {
        ANY_REASON,
        ACCEPTED,
        ACCEPTED_WITH_CHANGES,
        NUMBERS_FOLLOW,
        NOT_AUTHORIZED,
        UNKNOWN_IDENTITY,
        BAD_PARAMETERS,
        TOO_LITTLE_GIVEN
    }

    /** Whom a rule names, by identity or by external number. */
    public record Lists<T>(Repeated<Address> closedGroups, Repeated<T> barred, Repeated<T> exceptions) {}

    /** A change of a rule. A removal has no lists. */
    public record Setting<T>(boolean acknowledge, Edit edit, List<Scope> scopes, Optional<Lists<T>> lists) {}

    /** A request to the network. */
    public record Define<T>(Repeated<Address> parties, boolean deliver, Setting<T> setting) {}

    /** Its answer, for the parties with one outcome. */
    public record Defined(Repeated<Address> parties, Outcome outcome) {}

    /** A question to the network. */
    public record Interrogate(Repeated<Address> parties, Asked asked) {}

    /** One part of its answer. The outcome says which lists follow, if any. */
    public record Found(
            Repeated<Address> parties,
            Outcome outcome,
            Delivery delivery,
            List<Scope> scopes,
            Optional<Lists<Address>> identities,
            Optional<Lists<ExternalNumber>> numbers) {}

    private static final PduSource XPRO = PduSource.peer("xpro");
    private static final Element<Repeated<Address>> PARTIES = repeated(Parties.FIELD, flaggedIdentity(Parties.PARTY));
    private static final Element<Repeated<Address>> CLOSED_GROUPS = repeated("closed_groups", flaggedIdentity("group"));
    private static final Element<Lists<Address>> IDENTITIES = lists(flaggedIdentity("identity"));
    private static final Element<Lists<ExternalNumber>> NUMBERS = lists(Elements.EXTERNAL_NUMBER);
    private static final Element<List<Scope>> SCOPES = Elements.counted(
            NumberOf.of("services", 3),
            Element.of(
                    "service",
                    Layout.of(codes("service", 3, null, Scope.ALL, Scope.SPEECH, Scope.DATA, Scope.SHORT_DATA))));

    private static final Element<Outcome> DEFINITION_RESULT = codes(
            "result",
            3,
            Outcome.ANY_REASON,
            Outcome.ACCEPTED,
            Outcome.ACCEPTED_WITH_CHANGES,
            Outcome.NOT_AUTHORIZED,
            Outcome.NOT_AUTHORIZED,
            Outcome.UNKNOWN_IDENTITY,
            null,
            Outcome.BAD_PARAMETERS);
    private static final Element<Outcome> DELIVERY_RESULT = codes(
            "result",
            3,
            Outcome.ANY_REASON,
            Outcome.ACCEPTED,
            null,
            null,
            null,
            null,
            Outcome.BAD_PARAMETERS,
            Outcome.TOO_LITTLE_GIVEN);
    private static final Element<Outcome> INTERROGATION_RESULT = codes(
            "result",
            3,
            Outcome.ANY_REASON,
            Outcome.ACCEPTED,
            Outcome.NUMBERS_FOLLOW,
            Outcome.NOT_AUTHORIZED,
            Outcome.UNKNOWN_IDENTITY,
            null,
            Outcome.BAD_PARAMETERS,
            Outcome.TOO_LITTLE_GIVEN);

    public final SsType type;
    public final Pdu<Define<Address>> define;
    public final Pdu<Defined> defineAck;
    public final Pdu<Define<ExternalNumber>> defineExternal;
    public final Pdu<Setting<Address>> defineUser;
    public final Pdu<Outcome> defineUserAck;
    public final Pdu<Setting<ExternalNumber>> defineUserExternal;
    public final Pdu<Interrogate> interrogate;
    public final Pdu<Found> interrogateAck;
    public final Pdu<Cause> callBarred;

    private final PduSet pdus;

    protected BarringLayouts(SsType type) {
        this.type = type;
        pdus = PduSet.of(type);
        define = pdus.up(5, "DEFINE", XPRO, define(IDENTITIES));
        defineAck = pdus.down(
                6,
                "DEFINE ACK",
                XPRO,
                f -> new Defined(f.type1(PARTIES, Defined::parties), f.type1(DEFINITION_RESULT, Defined::outcome)));
        defineExternal = pdus.up(7, "DEFINE EXTERNAL", XPRO, define(NUMBERS));
        defineUser = pdus.down(8, "DEFINE USER", XPRO, Layout.of(setting(IDENTITIES)));
        defineUserAck = pdus.up(9, "DEFINE USER ACK", XPRO, Layout.of(DELIVERY_RESULT));
        defineUserExternal = pdus.down(10, "DEFINE USER EXTERNAL", XPRO, Layout.of(setting(NUMBERS)));
        interrogate = pdus.up(
                11,
                "INTERROGATE",
                XPRO,
                f -> new Interrogate(
                        f.type1(PARTIES, Interrogate::parties),
                        f.type1(
                                codes("kind", 2, null, Asked.IDENTITIES, Asked.NUMBERS, Asked.BOTH),
                                Interrogate::asked)));
        interrogateAck = pdus.down(12, "INTERROGATE ACK", XPRO, BarringLayouts::found);
        callBarred = pdus.down(13, "CALL BARRED", XPRO, Layout.of(codes("cause", 2, Cause.values())));
    }

    @Override
    public final List<SsLayout> layouts() {
        return pdus.layouts();
    }

    /** Tells whether a PDU is a delivery that a radio must answer. */
    public final boolean asksForAck(SsPdu pdu) {
        try {
            return (defineUser.matches(pdu) && defineUser.decode(pdu).acknowledge())
                    || (defineUserExternal.matches(pdu)
                            && defineUserExternal.decode(pdu).acknowledge());
        } catch (DecodeException damaged) {
            return false;
        }
    }

    /** Returns as many of a request's parties as can be read, for its refusal. */
    public static Repeated<Address> partiesIn(Pdu<?> kind, SsPdu request) {
        try {
            return PARTIES.read(kind.body(request));
        } catch (DecodeException damaged) {
            return Repeated.list(Elements.salvage(kind.body(request), flaggedIdentity(Parties.PARTY)));
        }
    }

    private static <T> Element<Lists<T>> lists(Element<T> entry) {
        return Element.of(
                "lists",
                f -> new Lists<>(
                        f.type1(CLOSED_GROUPS.under("closed"), Lists::closedGroups),
                        f.type1(repeated("entries", entry).under("barred"), Lists::barred),
                        f.type1(repeated("entries", entry).under("exceptions"), Lists::exceptions)));
    }

    private static <T> Element<Setting<T>> setting(Element<Lists<T>> lists) {
        return Element.of("setting", f -> {
            boolean acknowledge = f.type1(flag("acknowledge"), Setting::acknowledge);
            Edit edit = f.type1(codes("change", 2, Edit.values()), Setting::edit);
            return new Setting<>(
                    acknowledge,
                    edit,
                    f.type1(SCOPES, Setting::scopes),
                    edit == Edit.REMOVE
                            ? Optional.empty()
                            : Optional.of(f.type1(lists, it -> it.lists().orElseThrow())));
        });
    }

    private static <T> Layout<Define<T>> define(Element<Lists<T>> lists) {
        return f -> new Define<>(
                f.type1(PARTIES, Define::parties),
                f.type1(flag("deliver"), Define::deliver),
                f.type1(setting(lists), Define::setting));
    }

    private static Found found(Fields<Found> f) {
        Repeated<Address> parties = f.type1(PARTIES, Found::parties);
        Outcome outcome = f.type1(INTERROGATION_RESULT, Found::outcome);
        return new Found(
                parties,
                outcome,
                f.type1(codes("delivery", 2, Delivery.values()), Found::delivery),
                f.type1(SCOPES, Found::scopes),
                outcome == Outcome.ACCEPTED
                        ? Optional.of(f.type1(IDENTITIES, it -> it.identities().orElseThrow()))
                        : Optional.empty(),
                outcome == Outcome.NUMBERS_FOLLOW
                        ? Optional.of(f.type1(NUMBERS, it -> it.numbers().orElseThrow()))
                        : Optional.empty());
    }
}
