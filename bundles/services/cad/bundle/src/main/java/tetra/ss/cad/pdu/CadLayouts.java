package tetra.ss.cad.pdu;

import static tetra.ss.kit.pdu.Elements.codes;
import static tetra.ss.kit.pdu.Elements.flag;
import static tetra.ss.kit.pdu.Elements.identity;
import static tetra.ss.kit.pdu.Elements.repeated;
import static tetra.ss.kit.pdu.Elements.uint;
import static tetra.ss.kit.pdu.Elements.unless;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.osgi.service.component.annotations.Component;
import tetra.ss.api.call.Traffic;
import tetra.ss.cad.api.InterceptedCall;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.ExternalNumber;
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
import tetra.ss.kit.pdu.Empty;
import tetra.ss.kit.pdu.Fields;
import tetra.ss.kit.pdu.Layout;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.kit.pdu.PduSet;

/** The PDUs as XPro's encoders write them. The standard's tables were not in hand, and no source has REQUEST. */
@Component
public final class CadLayouts implements PduLayouts {
    /** What a DEFINE does, in the order of the codes. */
    public enum Mode {
        REPLACE,
        DELETE_THESE,
        DELETE_ALL,
        ADD_THESE,
        ADD_TO_ALL
    }

    /** A TETRA identity, or else an external number with its type. */
    public record Destination(Optional<Address> identity, int numberType, Optional<ExternalNumber> number) {}

    /** The restrictions of both directions. */
    public record Rule(
            boolean activated,
            boolean onRequest,
            Set<Traffic> asCalled,
            Set<Traffic> asCaller,
            Optional<Repeated<Address>> dispatchers,
            Optional<Repeated<Address>> sources,
            Optional<Repeated<Destination>> destinations,
            Optional<Repeated<Integer>> areas) {}

    /** ACTIVATE. */
    public record Activation(Repeated<Address> users, Optional<Repeated<Address>> dispatchers) {}

    /** DEFINE. */
    public record Definition(Repeated<Address> users, Mode mode, Rule rule) {}

    /** The ACK of a change. A refusal has one bit for each reason. */
    public record Answer(Repeated<Address> users, Optional<Mask> mask, Optional<Integer> refusal) {}

    /** INTERROGATE ACK, with a refusal or a rule. */
    public record Listing(
            Repeated<Address> users, Optional<Mask> mask, Optional<FailureCause> refusal, Optional<Rule> rule) {}

    /** INTERCEPTED, DIVERTED and REJECTED. */
    public record Notice(int causes, Optional<Address> dispatcher) {
        /** Returns the notice that does not name the dispatcher (EN 300 392-10-6, table 2). */
        public static Notice of(InterceptedCall.Reason reason) {
            int bit = switch (reason) {
                case SERVICE -> 1;
                case DESTINATION -> 2;
                case SOURCE -> 4;
                case AREA -> 8;
            };
            return new Notice(bit, Optional.empty());
        }
    }

    /** REJECT. */
    public record Rejection(int call, int causes) {}

    private static final PduSet PDUS = PduSet.of(SsType.CAD);
    private static final PduSource XPRO = PduSource.peer("xpro");
    private static final int SSI_TYPE = 1;
    private static final int TSI_TYPE = 2;
    private static final int NUMBER_TYPE = 3;

    private static final Element<Repeated<Address>> USERS = Elements.ANSWERED_PARTIES;
    private static final Element<Integer> CALL = uint("call_identifier", 14);
    private static final Element<Integer> CAUSES = uint("causes", 5);
    private static final Element<Repeated<Address>> DISPATCHERS = list("dispatchers", identity("dispatcher"));
    private static final Element<Repeated<Address>> SOURCES = list("sources", identity("source"));
    private static final Element<Repeated<Destination>> DESTINATIONS = list(
            "destinations", new Element<>("destination", CadLayouts::readDestination, CadLayouts::writeDestination));
    private static final Element<Repeated<Integer>> AREAS = list("areas", uint("area", 4));
    private static final Layout<Notice> NOTICE =
            f -> new Notice(f.type1(CAUSES, Notice::causes), f.type2(identity("dispatcher"), Notice::dispatcher));

    public static final Pdu<Activation> ACTIVATE = PDUS.up(
            5,
            "ACTIVATE",
            XPRO,
            f -> new Activation(f.type1(USERS, Activation::users), f.type2(DISPATCHERS, Activation::dispatchers)));
    public static final Pdu<Answer> ACTIVATE_ACK = PDUS.down(6, "ACTIVATE ACK", XPRO, answer(7));
    public static final Pdu<Repeated<Address>> DEACTIVATE = PDUS.up(7, "DEACTIVATE", XPRO, Layout.of(USERS));
    public static final Pdu<Answer> DEACTIVATE_ACK = PDUS.down(8, "DEACTIVATE ACK", XPRO, answer(7));
    public static final Pdu<Definition> DEFINE = PDUS.up(
            9,
            "DEFINE",
            XPRO,
            f -> new Definition(
                    f.type1(USERS, Definition::users),
                    f.type1(codes("change", 4, Mode.values()), Definition::mode),
                    rule(f, Definition::rule)));
    public static final Pdu<Answer> DEFINE_ACK = PDUS.down(10, "DEFINE ACK", XPRO, answer(6));
    public static final Pdu<Address> INTERROGATE = PDUS.up(11, "INTERROGATE", XPRO, Layout.of(identity(Parties.PARTY)));
    public static final Pdu<Listing> INTERROGATE_ACK = PDUS.down(12, "INTERROGATE ACK", XPRO, CadLayouts::listing);
    public static final Pdu<Notice> INTERCEPTED = PDUS.down(13, "INTERCEPTED", XPRO, NOTICE);
    public static final Pdu<Integer> ACCEPT = PDUS.up(15, "ACCEPT", XPRO, Layout.of(CALL));
    public static final Pdu<Empty> ACCEPTED = PDUS.down(16, "ACCEPTED", XPRO, f -> Empty.VALUE);
    public static final Pdu<Integer> CANCEL = PDUS.down(17, "CANCEL", XPRO, Layout.of(CALL));
    public static final Pdu<Integer> DIVERT = PDUS.up(18, "DIVERT", XPRO, Layout.of(CALL));
    public static final Pdu<Notice> DIVERTED = PDUS.down(19, "DIVERTED", XPRO, NOTICE);
    public static final Pdu<Rejection> REJECT = PDUS.up(
            20, "REJECT", XPRO, f -> new Rejection(f.type1(CALL, Rejection::call), f.type1(CAUSES, Rejection::causes)));
    public static final Pdu<Notice> REJECTED = PDUS.down(21, "REJECTED", XPRO, NOTICE);

    @Override
    public List<SsLayout> layouts() {
        return PDUS.layouts();
    }

    /** Returns the element for a basic service restriction. */
    public static Element<Set<Traffic>> traffic(String name) {
        return codes(
                name, 2, Set.of(), Set.of(Traffic.SPEECH), Set.of(Traffic.DATA), Set.of(Traffic.SPEECH, Traffic.DATA));
    }

    private static <T> Element<Repeated<T>> list(String name, Element<T> item) {
        return repeated("entries", item).under(name);
    }

    private static Layout<Answer> answer(int reasons) {
        return f -> {
            Repeated<Address> users = f.type1(USERS, Answer::users);
            return new Answer(
                    users,
                    f.type1(Elements.mask(Parties.count(users)), Answer::mask),
                    f.type1(unless("accepted", uint("reasons", reasons)), Answer::refusal));
        };
    }

    private static Listing listing(Fields<Listing> f) {
        Repeated<Address> users = f.type1(USERS, Listing::users);
        Optional<Mask> mask = f.type1(Elements.mask(Parties.count(users)), Listing::mask);
        Optional<FailureCause> refusal =
                f.type1(unless("accepted", Elements.code("cause", FailureCause.TABLE)), Listing::refusal);
        return new Listing(
                users,
                mask,
                refusal,
                refusal.isPresent()
                        ? Optional.empty()
                        : Optional.of(rule(f, pdu -> pdu.rule().orElseThrow())));
    }

    private static <M> Rule rule(Fields<M> f, Function<M, Rule> rule) {
        return new Rule(
                f.type1(flag("activated"), rule.andThen(Rule::activated)),
                f.type1(flag("on_request"), rule.andThen(Rule::onRequest)),
                f.type1(traffic("as_called"), rule.andThen(Rule::asCalled)),
                f.type1(traffic("as_caller"), rule.andThen(Rule::asCaller)),
                f.type2(DISPATCHERS, rule.andThen(Rule::dispatchers)),
                f.type2(SOURCES, rule.andThen(Rule::sources)),
                f.type2(DESTINATIONS, rule.andThen(Rule::destinations)),
                f.type2(AREAS, rule.andThen(Rule::areas)));
    }

    private static Destination readDestination(PduReader in) {
        int type = in.uint("destination_type_identifier", Address.TYPE_WIDTH);
        if (type == NUMBER_TYPE) {
            return new Destination(Optional.empty(), in.uint("number_type", 3), Optional.of(ExternalNumber.read(in)));
        }
        if (type != SSI_TYPE && type != TSI_TYPE) {
            throw in.invalid("destination_type_identifier", "value " + type + " is reserved");
        }
        Ssi ssi = Elements.ssi("destination_ssi").read(in);
        Address address = type == SSI_TYPE
                ? ssi
                : Mni.read(in, "destination", "_extension").tsi(ssi.value());
        return new Destination(Optional.of(address), 0, Optional.empty());
    }

    private static void writeDestination(BitWriter out, Destination destination) {
        destination
                .identity()
                .ifPresentOrElse(
                        address -> address.write(out),
                        () -> destination
                                .number()
                                .orElseThrow()
                                .write(out.uint(NUMBER_TYPE, Address.TYPE_WIDTH).uint(destination.numberType(), 3)));
    }
}
