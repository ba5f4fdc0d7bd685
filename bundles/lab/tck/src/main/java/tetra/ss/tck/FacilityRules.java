package tetra.ss.tck;

import static tetra.ss.tck.Breach.expect;
import static tetra.ss.tck.Breach.require;
import static tetra.ss.tck.Capability.CALLS;
import static tetra.ss.tck.Capability.FACILITY;
import static tetra.ss.tck.Fleet.ANNA;
import static tetra.ss.tck.Fleet.BEN;
import static tetra.ss.tck.Fleet.GROUP;
import static tetra.ss.tck.Fleet.MEMBERS;
import static tetra.ss.tck.Fleet.NEIGHBOUR;
import static tetra.ss.tck.Fleet.STRANGER;
import static tetra.ss.tck.Fleet.UNKNOWN;
import static tetra.ss.tck.Fleet.USERS;
import static tetra.ss.tck.Pdus.marker;

import java.util.List;
import java.util.stream.IntStream;
import tetra.ss.api.host.Downlink;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;

/** SS PDUs outside calls. */
final class FacilityRules {
    static final List<Rule> ALL = List.of(
            new Rule(
                    "FAC-1",
                    "A U-FACILITY reaches core bit for bit, damaged or not.",
                    FacilityRules::bitForBit,
                    FACILITY),
            new Rule(
                    "FAC-2",
                    "Core is told who sent a U-FACILITY, and truly whether they are authenticated.",
                    FacilityRules::senders,
                    FACILITY),
            new Rule(
                    "FAC-3",
                    "One user's U-FACILITYs reach core in the order sent.",
                    FacilityRules::uplinkOrder,
                    FACILITY),
            new Rule(
                    "FAC-4",
                    "A D-FACILITY for a user reaches that user alone, with all its SS PDUs.",
                    FacilityRules::toUser,
                    FACILITY),
            new Rule(
                    "FAC-5",
                    "A D-FACILITY for a group reaches its members, and nobody else.",
                    FacilityRules::toGroup,
                    FACILITY),
            new Rule("FAC-6", "D-FACILITYs reach a radio in the order given.", FacilityRules::downlinkOrder, FACILITY),
            new Rule(
                    "FAC-7",
                    "A D-FACILITY for an identity that the switch does not serve is dropped without an exception.",
                    FacilityRules::toNobody,
                    FACILITY),
            new Rule(
                    "FAC-8",
                    "An SS PDU sent in a call reaches its recipient alone.",
                    FacilityRules::inCall,
                    FACILITY,
                    CALLS));

    private static final List<SsPdu> SERIES =
            IntStream.range(0, 20).mapToObj(Pdus::marker).toList();

    private FacilityRules() {}

    private static void bitForBit(Trial trial) {
        Bits whole = Pdus.uFacility(Pdus.ofLength(333));
        List<Bits> sent = List.of(whole, whole.slice(0, 41));
        sent.forEach(bits -> trial.observe(() -> trial.send(ANNA, "U-FACILITY of " + bits.length() + " bits", bits)));
        expect("What core got", sent, received(trial));
    }

    private static void senders(Trial trial) {
        for (Tsi user : List.of(ANNA, STRANGER)) {
            trial.observe(() -> trial.send(user, "U-FACILITY", Pdus.uFacility(marker(0))));
        }
        List<Requester> senders =
                trial.core.requests.stream().map(ScriptedCore.Request::sender).toList();
        expect(
                "The senders",
                List.of(ANNA, STRANGER),
                senders.stream().map(Requester::identity).toList());
        expect(
                "Anna's authentication",
                Requester.Authentication.AUTHENTICATED,
                senders.get(0).authentication());
        require(senders.get(0).securityClass() != Requester.SecurityClass.CLASS_1, "Anna counts as security class 1");
        expect(
                "The second sender",
                new Requester(STRANGER, Requester.SecurityClass.CLASS_1, Requester.Authentication.NOT_AUTHENTICATED),
                senders.get(1));
    }

    private static void uplinkOrder(Trial trial) {
        List<Bits> sent = SERIES.stream().map(Pdus::uFacility).toList();
        trial.observe(() -> sent.forEach(bits -> trial.send(ANNA, "U-FACILITY", bits)));
        expect(
                "The order of arrival",
                IntStream.range(0, sent.size()).boxed().toList(),
                received(trial).stream().map(sent::indexOf).toList());
    }

    private static void toUser(Trial trial) {
        List<SsPdu> pdus = List.of(marker(0), Pdus.ofLength(333));
        requireOnly(List.of(ANNA), pdus, trial.observe(() -> send(trial, ANNA, pdus)));
    }

    private static void toGroup(Trial trial) {
        List<SsPdu> pdus = List.of(marker(0));
        requireOnly(MEMBERS, pdus, trial.observe(() -> send(trial, GROUP, pdus)));
    }

    private static void downlinkOrder(Trial trial) {
        Hearing heard = trial.observe(() -> SERIES.forEach(pdu -> send(trial, ANNA, List.of(pdu))));
        expect("What Anna heard", SERIES, heard.ssBy(ANNA));
    }

    private static void toNobody(Trial trial) {
        for (Tsi nobody : List.of(UNKNOWN, NEIGHBOUR.tsi(ANNA.ssi()))) {
            requireOnly(List.of(), List.of(), trial.observe(() -> send(trial, nobody, List.of(marker(0)))));
        }
    }

    private static void inCall(Trial trial) {
        trial.connect(ANNA, GROUP);
        long call = trial.callId();
        Downlink downlink = trial.driver.downlink();
        Hearing heard =
                trial.observe(() -> trial.command("sendInCall", () -> downlink.sendInCall(call, BEN, marker(0))));
        requireOnly(List.of(BEN), List.of(marker(0)), heard);
    }

    private static void send(Trial trial, Tsi recipient, List<SsPdu> pdus) {
        Downlink downlink = trial.driver.downlink();
        trial.command("send to " + recipient, () -> downlink.send(recipient, DFacility.of(pdus)));
    }

    private static void requireOnly(List<Tsi> recipients, List<SsPdu> pdus, Hearing heard) {
        for (Tsi user : USERS) {
            expect("What " + user.ssi() + " heard", recipients.contains(user) ? pdus : List.of(), heard.ssBy(user));
        }
    }

    private static List<Bits> received(Trial trial) {
        return trial.core.requests.stream().map(ScriptedCore.Request::bits).toList();
    }
}
