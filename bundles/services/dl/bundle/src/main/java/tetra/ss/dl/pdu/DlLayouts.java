package tetra.ss.dl.pdu;

import static tetra.ss.codec.ss.PduSource.PROVISIONAL;
import static tetra.ss.dl.pdu.DlElements.ACCESS_PRIORITY;
import static tetra.ss.dl.pdu.DlElements.BASIC_SERVICE;
import static tetra.ss.dl.pdu.DlElements.CALL;
import static tetra.ss.dl.pdu.DlElements.MONITORING_USER;
import static tetra.ss.dl.pdu.DlElements.RESULT;
import static tetra.ss.dl.pdu.DlElements.SERVICES;
import static tetra.ss.dl.pdu.DlElements.options;
import static tetra.ss.kit.pdu.Elements.ANSWERED_PARTIES;
import static tetra.ss.kit.pdu.Elements.PARTIES;
import static tetra.ss.kit.pdu.Elements.code;
import static tetra.ss.kit.pdu.Elements.flag;
import static tetra.ss.kit.pdu.Elements.identity;
import static tetra.ss.kit.pdu.Elements.mask;
import static tetra.ss.kit.pdu.Elements.when;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.osgi.service.component.annotations.Component;
import tetra.ss.api.call.Traffic;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.TransmissionGrant;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.ss.Mask;
import tetra.ss.codec.ss.Parties;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.Repeated;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsType;
import tetra.ss.dl.api.Activation.AccessPriority;
import tetra.ss.dl.api.DiscreetListening.Answer;
import tetra.ss.dl.api.InformDetails;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.api.Watch;
import tetra.ss.kit.pdu.Element;
import tetra.ss.kit.pdu.Fields;
import tetra.ss.kit.pdu.Layout;
import tetra.ss.kit.pdu.Pdu;
import tetra.ss.kit.pdu.PduSet;

/** Types 5 to 18 are numbered as XPro's encoders number them. The later types, and all layouts, are our own. */
@Component
public final class DlLayouts implements PduLayouts {
    private static final PduSet DL = PduSet.of(SsType.DL);

    /** The optional elements that ACTIVATE and the ACKs about watches end with. */
    public record Extras(Optional<Address> monitor, Optional<AccessPriority> priority, Optional<BasicService> service) {
        public static final Extras NONE = new Extras(Optional.empty(), Optional.empty(), Optional.empty());
    }

    /** With no watch, it deactivates. */
    public record Activate(Repeated<Address> parties, Set<Traffic> traffic, Optional<Watch> watch, Extras extras) {
        public Activate {
            if (traffic.isEmpty()) {
                throw new IllegalArgumentException("neither speech nor data is named");
            }
            if (extras.service()
                    .filter(only -> !traffic.contains(Traffic.of(only)))
                    .isPresent()) {
                throw new IllegalArgumentException("the basic service is of a kind that is not named");
            }
        }
    }

    /** With no monitor, it asks about the sender's own watches. */
    public record Interrogate(Repeated<Address> parties, Optional<Address> monitor) {}

    /** ACTIVATE ACK and INTERROGATE ACK. */
    public record WatchAck(
            Repeated<Address> parties,
            Optional<Mask> mask,
            Outcome outcome,
            Optional<Watch> watch,
            Extras extras,
            Optional<Address> activatedBy) {}

    /** What INFORM says of its call. */
    public record Inform(
            Address watched, Address caller, Address called, BasicService service, InformDetails details) {}

    /** Who talks, and whether that is the monitor. */
    public record Talking(Address talker, TransmissionGrant grant) {}

    /** A PDU that has a call identifier and then one element. */
    public record OnCall<T>(int call, T value) {}

    private static final Layout<WatchAck> WATCH_ACK = f -> {
        Repeated<Address> parties = f.type1(ANSWERED_PARTIES, WatchAck::parties);
        Optional<Mask> mask = f.type1(mask(Parties.count(parties)), WatchAck::mask);
        Outcome outcome = f.type1(RESULT, WatchAck::outcome);
        Set<Traffic> traffic = outcome != Outcome.DONE
                ? Set.of()
                : f.type1(SERVICES, ack -> ack.watch().map(Watch::traffic).orElse(Set.of()));
        Optional<Watch> watch = traffic.isEmpty()
                ? Optional.empty()
                : Optional.of(f.type1(options(traffic), ack -> ack.watch().orElseThrow()));
        return new WatchAck(
                parties,
                mask,
                outcome,
                watch,
                extras(f, WatchAck::extras),
                f.type2(identity("activating_party"), WatchAck::activatedBy));
    };

    public static final Pdu<Activate> ACTIVATE = DL.up(5, "ACTIVATE", PROVISIONAL, f -> {
        Repeated<Address> parties = f.type1(PARTIES, Activate::parties);
        Set<Traffic> traffic = f.type1(SERVICES, Activate::traffic);
        Optional<Watch> watch = f.type1(when("activate", options(traffic)), Activate::watch);
        return new Activate(parties, traffic, watch, extras(f, Activate::extras));
    });
    public static final Pdu<WatchAck> ACTIVATE_ACK = DL.down(6, "ACTIVATE ACK", PROVISIONAL, WATCH_ACK);

    public static final Pdu<OnCall<Inform>> INFORM = DL.down(
            7,
            "INFORM",
            PROVISIONAL,
            onCall(Element.of(
                    "inform",
                    f -> new Inform(
                            f.type1(identity("monitored_party"), Inform::watched),
                            f.type1(identity("calling_party"), Inform::caller),
                            f.type1(identity("called_party"), Inform::called),
                            f.type1(BASIC_SERVICE, Inform::service),
                            f.type1(DlElements.DETAILS, Inform::details)))));
    public static final Pdu<OnCall<Answer>> INFORM_ACK = DL.up(8, "INFORM ACK", PROVISIONAL, onCall(DlElements.ANSWER));

    public static final Pdu<Interrogate> INTERROGATE = DL.up(
            9,
            "INTERROGATE",
            PROVISIONAL,
            f -> new Interrogate(
                    f.type1(PARTIES, Interrogate::parties), f.type2(MONITORING_USER, Interrogate::monitor)));
    public static final Pdu<WatchAck> INTERROGATE_ACK = DL.down(10, "INTERROGATE ACK", PROVISIONAL, WATCH_ACK);

    public static final Pdu<Integer> MONITOR = DL.up(11, "MONITOR", PROVISIONAL, Layout.of(CALL));
    public static final Pdu<OnCall<Address>> ADD_ON =
            DL.down(12, "ADD ON", PROVISIONAL, onCall(identity(Parties.PARTY)));
    public static final Pdu<Integer> CI_INV = DL.up(13, "CI INV", PROVISIONAL, Layout.of(CALL));
    public static final Pdu<OnCall<Outcome>> CI_INV_ACK = DL.down(14, "CI INV ACK", PROVISIONAL, onCall(RESULT));
    public static final Pdu<Integer> FORCED_REL = DL.up(15, "FORCED REL", PROVISIONAL, Layout.of(CALL));
    public static final Pdu<OnCall<Outcome>> FORCED_REL_ACK =
            DL.down(16, "FORCED REL ACK", PROVISIONAL, onCall(RESULT));

    public static final Pdu<OnCall<Talking>> INFO_TALKING_ITSI = DL.down(
            17,
            "INFO TALKING ITSI",
            PROVISIONAL,
            onCall(Element.of(
                    "talking",
                    f -> new Talking(
                            f.type1(identity(Parties.PARTY), Talking::talker),
                            f.type1(code(TransmissionGrant.FIELD, TransmissionGrant.TABLE), Talking::grant)))));
    public static final Pdu<Integer> MONITORED_CALL_CLEARED =
            DL.down(18, "MONITORED CALL CLEARED", PROVISIONAL, Layout.of(CALL));

    public static final Pdu<OnCall<Boolean>> RELEASE =
            DL.up(19, "RELEASE", PROVISIONAL, onCall(flag("temporary_leave")));

    /** Not among the standard's names. It answers MONITOR, INFORM ACK and RELEASE, so that each can be refused. */
    public static final Pdu<OnCall<Outcome>> MONITOR_ACK = DL.down(20, "MONITOR ACK", PROVISIONAL, onCall(RESULT));

    public static final Pdu<OnCall<BasicService>> MODIFY = DL.down(21, "MODIFY", PROVISIONAL, onCall(BASIC_SERVICE));

    @Override
    public List<SsLayout> layouts() {
        return DL.layouts();
    }

    private static <R> Extras extras(Fields<R> f, Function<R, Extras> extras) {
        return new Extras(
                f.type2(MONITORING_USER, extras.andThen(Extras::monitor)),
                f.type2(ACCESS_PRIORITY, extras.andThen(Extras::priority)),
                f.type2(BASIC_SERVICE, extras.andThen(Extras::service)));
    }

    private static <T> Layout<OnCall<T>> onCall(Element<T> element) {
        return f -> new OnCall<>(f.type1(CALL, OnCall::call), f.type1(element, OnCall::value));
    }
}
