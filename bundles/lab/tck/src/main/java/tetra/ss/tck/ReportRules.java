package tetra.ss.tck;

import static tetra.ss.api.call.CallEvent.Kind.OFFER;
import static tetra.ss.api.call.CallEvent.Kind.SET_UP;
import static tetra.ss.api.call.Decision.GO_ON;
import static tetra.ss.codec.cmce.element.DisconnectCause.SWMI_REQUEST;
import static tetra.ss.tck.Breach.expect;
import static tetra.ss.tck.Breach.require;
import static tetra.ss.tck.Capability.CALLS;
import static tetra.ss.tck.Capability.CALL_CONTROL;
import static tetra.ss.tck.Capability.DELIVERY;
import static tetra.ss.tck.Capability.FACILITY;
import static tetra.ss.tck.Capability.FREE_USERS;
import static tetra.ss.tck.Capability.MOBILITY;
import static tetra.ss.tck.Capability.PRESENTATION;
import static tetra.ss.tck.Capability.SHORT_MESSAGES;
import static tetra.ss.tck.Capability.SHORT_NUMBERS;
import static tetra.ss.tck.Fleet.ANNA;
import static tetra.ss.tck.Fleet.BEN;
import static tetra.ss.tck.Fleet.CARA;
import static tetra.ss.tck.Fleet.DAN;
import static tetra.ss.tck.Fleet.EVE;
import static tetra.ss.tck.Fleet.GROUP;
import static tetra.ss.tck.Fleet.MONITOR;
import static tetra.ss.tck.Fleet.SHORT_NUMBER;
import static tetra.ss.tck.Pdus.marker;

import java.util.List;
import java.util.Optional;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Diversion;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.ShortMessage;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.host.ConfirmedDownlink;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.host.UserEvent;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.USdsData;
import tetra.ss.codec.cmce.UStatus;
import tetra.ss.codec.cmce.UplinkPdu;
import tetra.ss.codec.cmce.element.CallPriority;
import tetra.ss.codec.cmce.element.ClirControl;
import tetra.ss.codec.cmce.element.UserData;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;

/** Confirmed delivery, short messages, free users, and how a caller is presented. */
final class ReportRules {
    static final List<Rule> ALL = List.of(
            new Rule(
                    "DLV-1",
                    "A confirmed D-FACILITY keeps its place among the others, and its stage says whether the radio has it.",
                    ReportRules::delivery,
                    FACILITY,
                    MOBILITY,
                    DELIVERY),
            new Rule(
                    "MSG-1",
                    "Short data and status go where core routes them, and nowhere if it bars them.",
                    ReportRules::routing,
                    SHORT_MESSAGES),
            new Rule(
                    "MSG-2",
                    "A message shows its short number, and whether it is the emergency status.",
                    ReportRules::details,
                    SHORT_NUMBERS,
                    SHORT_MESSAGES),
            new Rule(
                    "FRE-1",
                    "A user is reported as free when they leave a call or it ends, and not before.",
                    ReportRules::free,
                    CALLS,
                    FREE_USERS),
            new Rule(
                    "FRE-2",
                    "The end of a listening call frees nobody, as far as the reports show.",
                    ReportRules::listening,
                    CALLS,
                    CALL_CONTROL,
                    FREE_USERS),
            new Rule(
                    "PRS-1", "SET_UP shows the U-SETUP's CLIR control.", ReportRules::clirControl, CALLS, PRESENTATION),
            new Rule(
                    "PRS-2",
                    "Each D-SETUP names the caller or not, as the decision says for that user or else for their group.",
                    ReportRules::presentation,
                    CALLS,
                    PRESENTATION));

    private ReportRules() {}

    private static void delivery(Trial trial) {
        ConfirmedDownlink downlink = trial.ability(HostAbilities::delivery);
        Hearing heard = trial.observe(() ->
                expect("The result", true, trial.result("the delivery", trial.ask("send and deliver", () -> {
                    trial.driver.downlink().send(ANNA, DFacility.of(List.of(marker(1))));
                    return downlink.deliver(ANNA, DFacility.of(List.of(marker(2))));
                }))));
        expect("The SS PDUs", List.of(marker(1), marker(2)), heard.ssBy(ANNA));
        trial.observe(() -> trial.driver.power(ANNA, false));
        expect(
                "The result for a radio that is off",
                false,
                trial.result(
                        "the delivery",
                        trial.ask("deliver", () -> downlink.deliver(ANNA, DFacility.of(List.of(marker(3)))))));
    }

    private static void routing(Trial trial) {
        require(trial.driver.abilities().routesShortMessages(), "HostAbilities.routesShortMessages is false");
        for (UplinkPdu pdu : List.of(
                UStatus.of(0, new Ssi(BEN.ssi()), 0x8000),
                USdsData.of(0, new Ssi(BEN.ssi()), new UserData(3, Bits.parse("0101"))))) {
            trial.core.routing =
                    message -> Optional.of(message.divertedTo(Party.of(DAN), Diversion.Reason.UNCONDITIONAL));
            Hearing heard = trial.uplink(ANNA, pdu);
            expect("The number of PDUs for the new recipient", 1, heard.by(DAN).size());
            heard.requireSilence(BEN);
            trial.core.routing = message -> Optional.empty();
            trial.uplink(ANNA, pdu).requireSilence(BEN, DAN);
        }
    }

    private static void details(Trial trial) {
        trial.uplink(ANNA, UStatus.of(0, new ShortNumber(SHORT_NUMBER), 0));
        expect(
                "The messages",
                List.of(ShortMessage.of(
                        Party.of(ANNA), Party.of(DAN), Optional.of(new ShortNumber(SHORT_NUMBER)), true)),
                trial.core.routed);
    }

    private static void free(Trial trial) {
        require(trial.driver.abilities().reportsFreeUsers(), "HostAbilities.reportsFreeUsers is false");
        int onAir = trial.connect(ANNA, GROUP).onAir();
        trial.uplink(BEN, Pdus.hangUp(onAir));
        expect("The reports", List.of(UserEvent.free(BEN)), trial.core.users);
        trial.uplink(ANNA, Pdus.hangUp(onAir));
        expect(
                "The free users",
                Fleet.MEMBERS,
                trial.core.users.stream().map(UserEvent::user).sorted().toList());
    }

    private static void listening(Trial trial) {
        CallControl control = trial.driver.callControl();
        Hearing offered =
                trial.observe(() -> trial.ask("setUp", () -> control.setUp(MONITOR, BEN, CallMode.LISTEN_TO_CALLED)));
        trial.observe(() -> trial.answer(offered));
        trial.observe(() -> trial.command("release", () -> control.release(trial.callId(), SWMI_REQUEST)))
                .first(BEN, DRelease.class);
        expect("The reports", List.of(), trial.core.users);
    }

    private static void clirControl(Trial trial) {
        require(trial.driver.abilities().presentsPerRecipient(), "HostAbilities.presentsPerRecipient is false");
        trial.connect(ANNA, Pdus.setUp(BEN, 0, CallPriority.UNDEFINED, ClirControl.SHOW));
        expect("The CLIR control", ClirControl.SHOW, trial.core.last(SET_UP).clirControl());
    }

    private static void presentation(Trial trial) {
        trial.core.at(
                OFFER,
                event -> GO_ON.presentCaller(EVE, Party.Presentation.ALLOWED)
                        .presentCaller(GROUP, Party.Presentation.RESTRICTED)
                        .presentCaller(CARA, Party.Presentation.ALLOWED));
        require(
                namesCaller(trial.connect(DAN, Pdus.restricted(EVE)).heard(), EVE),
                "The restriction was not overridden");
        Hearing heard = trial.connect(ANNA, GROUP).heard();
        require(!namesCaller(heard, BEN), "The caller was named to a member of the group");
        require(namesCaller(heard, CARA), "The caller was not named to the member who may know");
    }

    private static boolean namesCaller(Hearing heard, Tsi radio) {
        return heard.first(radio, DSetup.class).callingParty().isPresent();
    }
}
