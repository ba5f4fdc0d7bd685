package tetra.ss.cf.pdu;

import static tetra.ss.kit.pdu.Elements.EXTERNAL_NUMBER;
import static tetra.ss.kit.pdu.Elements.codes;
import static tetra.ss.kit.pdu.Elements.counted;
import static tetra.ss.kit.pdu.Elements.flag;
import static tetra.ss.kit.pdu.Elements.identity;
import static tetra.ss.kit.pdu.Elements.ssi;
import static tetra.ss.kit.pdu.Elements.uint;
import static tetra.ss.kit.pdu.Elements.when;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import tetra.ss.cf.api.Condition;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.NumberOf;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.PduSource;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsType;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Fields;
import tetra.ss.kit.pdu.Layout;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.kit.pdu.PduSet;

/** The PDUs as XPro's encoders write them. The standard's tables were not in hand. */
@Component
public final class CfLayouts implements PduLayouts {
    /** Who asks for an activation or a deactivation. */
    public enum Role {
        SERVED_USER,
        AUTHORIZED_USER,
        FORWARDED_TO_USER
    }

    /** The reject causes, in the order of their codes. */
    public enum Cause {
        ANY_REASON,
        NOT_SUBSCRIBED,
        TYPE_NOT_SUBSCRIBED,
        NOT_AVAILABLE,
        TYPE_NOT_AVAILABLE,
        INVALID_SERVED_USER,
        NOT_FOR_SPEECH,
        NOT_FOR_DATA,
        INVALID_FORWARDED_TO_NUMBER,
        TEMPORARILY_UNAVAILABLE,
        NOT_AUTHORIZED,
        INVALID_AUTHORIZED_USER,
        SPECIAL_NUMBER_BARRED,
        NOT_FOR_SHORT_DATA
    }

    /** What is forwarded, and where to. */
    public record Entry(Kinds kinds, Address to, Optional<ExternalNumber> number) {}

    /** ACTIVATE or DEACTIVATE. It names no served user where they ask themselves. */
    public record Request(Entry entry, Role role, Optional<Address> served) {}

    /** The ACK of either. */
    public record Answer(Request request, Optional<Cause> rejection) {}

    /** ENABLE, DISABLE and their ACKs. A request has no rejection. */
    public record Authorization(Kinds kinds, Optional<Cause> rejection, Optional<Address> user) {}

    /** INTERROGATE2. Its services are 1 for speech, 2 for data and 4 for short data. */
    public record Search(int conditions, int services) {}

    /** Either ACK of an interrogation. That of INTERROGATE2 has no entries, and lists served users. */
    public record Listing(Optional<Cause> rejection, List<Entry> entries, List<Address> users) {}

    /** INFORM5. */
    public record History(
            Optional<Condition> first,
            Optional<Address> original,
            Optional<ExternalNumber> number,
            Optional<Condition> last,
            Optional<Address> lastFrom) {}

    private record Step(Condition condition, Tsi from) {}

    private record Inform4(
            Condition first,
            boolean shown,
            Tsi original,
            ExternalNumber number,
            boolean lastShown,
            Optional<Step> last) {}

    private record Notice(Kinds kinds, Optional<Address> to, Optional<ExternalNumber> number) {}

    private record Report(
            Condition condition,
            Tsi served,
            int services,
            Tsi to,
            ExternalNumber number,
            Optional<Integer> parameters) {}

    private static final PduSet CF = PduSet.of(SsType.CF);
    private static final PduSource XPRO = PduSource.peer("xpro");
    private static final Element<Cause> CAUSE = codes("reject_cause", 4, Cause.values());
    private static final Element<Optional<Cause>> REJECTION = when("rejected", CAUSE);
    private static final Element<Address> SERVED = identity("served_user");
    private static final Element<Address> TO = identity("forwarded_to_user");
    private static final Element<Address> AUTHORIZED = identity("authorized_user");
    private static final Element<Integer> SERVICES = uint("basic_services", 3);
    private static final Element<Entry> ENTRY = Element.of(
            "forwarding",
            f -> new Entry(
                    f.type1(Kinds.ELEMENT, Entry::kinds),
                    f.type1(TO, Entry::to),
                    f.type2(EXTERNAL_NUMBER, Entry::number)));
    private static final Element<Request> REQUEST = Element.of("request", f -> {
        Entry entry = f.type1(ENTRY, Request::entry);
        Role role = f.type1(codes("user_type", 2, Role.values()), Request::role);
        return new Request(
                entry,
                role,
                role == Role.SERVED_USER
                        ? Optional.empty()
                        : Optional.of(
                                f.type1(SERVED, request -> request.served().orElseThrow())));
    });
    private static final Layout<Answer> ANSWER =
            f -> new Answer(f.type1(REQUEST, Answer::request), f.type1(REJECTION, Answer::rejection));
    private static final Layout<Notice> NOTICE = f -> new Notice(
            f.type1(Kinds.ELEMENT, Notice::kinds), f.type2(TO, Notice::to), f.type2(EXTERNAL_NUMBER, Notice::number));

    public static final Pdu<Request> ACTIVATE = CF.up(5, "ACTIVATE", XPRO, Layout.of(REQUEST));
    public static final Pdu<Answer> ACTIVATE_ACK = CF.down(6, "ACTIVATE ACK", XPRO, ANSWER);
    public static final Pdu<Request> DEACTIVATE = CF.up(7, "DEACTIVATE", XPRO, Layout.of(REQUEST));
    public static final Pdu<Answer> DEACTIVATE_ACK = CF.down(8, "DEACTIVATE ACK", XPRO, ANSWER);
    public static final Pdu<Authorization> DISABLE = CF.up(9, "DISABLE", XPRO, authorization(false, false));
    public static final Pdu<Authorization> DISABLE_ACK = CF.down(10, "DISABLE ACK", XPRO, authorization(true, false));
    public static final Pdu<Authorization> ENABLE = CF.up(11, "ENABLE", XPRO, authorization(false, true));
    public static final Pdu<Authorization> ENABLE_ACK = CF.down(12, "ENABLE ACK", XPRO, authorization(true, true));
    public static final Pdu<Search> INTERROGATE2 = CF.up(
            13,
            "INTERROGATE2",
            XPRO,
            f -> new Search(
                    f.type1(uint("forwarding_types", 4), Search::conditions), f.type1(SERVICES, Search::services)));
    public static final Pdu<Listing> INTERROGATE2_ACK =
            CF.down(14, "INTERROGATE2 ACK", XPRO, listing(false, "served_users", SERVED));
    public static final Pdu<Condition> INFORM2 = CF.down(16, "INFORM2", XPRO, Layout.of(condition("forwarding_type")));
    public static final Pdu<History> INFORM5 = CF.down(
            18,
            "INFORM5",
            XPRO,
            f -> new History(
                    f.type2(condition("original_forwarding_type"), History::first),
                    f.type2(identity("original_called_user"), History::original),
                    f.type2(EXTERNAL_NUMBER, History::number),
                    f.type2(condition("last_forwarding_type"), History::last),
                    f.type2(identity("last_forwarding_user"), History::lastFrom)));
    public static final Pdu<Optional<Address>> INTERROGATE =
            CF.up(23, "INTERROGATE", XPRO, Layout.of(when("by_authorized_user", SERVED)));
    public static final Pdu<Listing> INTERROGATE_ACK =
            CF.down(24, "INTERROGATE ACK", XPRO, listing(true, "authorized_users", AUTHORIZED));

    // No source says when these are sent, so they serve only to read traces.
    static {
        Element<Step> last = Element.of(
                "last",
                f -> new Step(
                        f.type1(condition("last_forwarding_type"), Step::condition),
                        f.type1(tsi("last_forwarding_user", true), Step::from)));
        CF.both(
                17,
                "INFORM4",
                XPRO,
                (Fields<Inform4> f) -> new Inform4(
                        f.type1(condition("original_forwarding_type"), Inform4::first),
                        f.type1(flag("original_presentation"), Inform4::shown),
                        f.type1(tsi("original_called_user", true), Inform4::original),
                        f.type1(EXTERNAL_NUMBER, Inform4::number),
                        f.type1(flag("last_presentation"), Inform4::lastShown),
                        f.type1(when("last_forwarding_present", last), Inform4::last)));
        CF.down(21, "INFORM8", XPRO, NOTICE);
        CF.down(22, "INFORM9", XPRO, NOTICE);
        CF.down(
                25,
                "REPORT",
                XPRO,
                (Fields<Report> f) -> new Report(
                        f.type1(condition("forwarding_type"), Report::condition),
                        f.type1(tsi("served_user", false), Report::served),
                        f.type1(SERVICES, Report::services),
                        f.type1(tsi("forwarded_to_user", false), Report::to),
                        f.type1(EXTERNAL_NUMBER, Report::number),
                        f.type2(uint("external_subscriber_number_parameters", 9), Report::parameters)));
    }

    @Override
    public List<SsLayout> layouts() {
        return CF.layouts();
    }

    /** A whole identity with no address type before it. */
    private static Element<Tsi> tsi(String name, boolean ssiFirst) {
        Element<Ssi> ssi = ssi(name + "_ssi");
        Element<Mni> mni = new Element<>(
                name + "_extension", in -> Mni.read(in, name, "_extension"), (out, network) -> network.write(out));
        return Element.of(name, f -> {
            if (ssiFirst) {
                int value = f.type1(ssi, whole -> new Ssi(whole.ssi())).value();
                return f.type1(mni, Tsi::mni).tsi(value);
            }
            return f.type1(mni, Tsi::mni)
                    .tsi(f.type1(ssi, whole -> new Ssi(whole.ssi())).value());
        });
    }

    private static Element<Condition> condition(String name) {
        return codes(name, 2, Condition.values());
    }

    private static Layout<Authorization> authorization(boolean ack, boolean needsUser) {
        return f -> new Authorization(
                f.type1(Kinds.ELEMENT, Authorization::kinds),
                ack ? f.type1(REJECTION, Authorization::rejection) : Optional.empty(),
                needsUser
                        ? Optional.of(f.type1(AUTHORIZED, pdu -> pdu.user().orElseThrow()))
                        : f.type2(AUTHORIZED, Authorization::user));
    }

    private static Layout<Listing> listing(boolean withEntries, String users, Element<Address> user) {
        Element<List<Entry>> entries = counted(NumberOf.of("forwardings", 4), ENTRY);
        Element<List<Address>> listed = counted(NumberOf.of(users, 4), user);
        return f -> {
            Optional<Cause> rejection = f.type1(REJECTION, Listing::rejection);
            return rejection.isPresent()
                    ? new Listing(rejection, List.of(), List.of())
                    : new Listing(
                            rejection,
                            withEntries ? f.type1(entries, Listing::entries) : List.of(),
                            f.type1(listed, Listing::users));
        };
    }
}
