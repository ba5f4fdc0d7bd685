package tetra.ss.tck;

import static tetra.ss.api.call.CallEvent.Kind.CONNECT;
import static tetra.ss.api.call.CallEvent.Kind.MODIFY;
import static tetra.ss.api.call.CallEvent.Kind.OFFER;
import static tetra.ss.api.call.CallEvent.Kind.RELEASE;
import static tetra.ss.api.call.Decision.GO_ON;
import static tetra.ss.tck.Breach.expect;
import static tetra.ss.tck.Breach.require;
import static tetra.ss.tck.Capability.CALLS;
import static tetra.ss.tck.Capability.DUPLEX;
import static tetra.ss.tck.Capability.MODIFICATION;
import static tetra.ss.tck.Fleet.ANNA;
import static tetra.ss.tck.Fleet.BEN;
import static tetra.ss.tck.Pdus.marker;

import java.util.List;
import java.util.Optional;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.codec.cmce.DConnect;
import tetra.ss.codec.cmce.DConnectAcknowledge;
import tetra.ss.codec.cmce.DInfo;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.UConnect;
import tetra.ss.codec.cmce.UInfo;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.cmce.element.Modify;
import tetra.ss.codec.cmce.element.TransmissionGrant;

/** Duplex calls, and changes of a call's basic service. */
final class ServiceChangeRules {
    static final List<Rule> ALL = List.of(
            new Rule(
                    "DUP-1",
                    "A duplex call is reported as such, with no talker, and both users may transmit.",
                    ServiceChangeRules::duplex,
                    CALLS,
                    DUPLEX),
            new Rule(
                    "DUP-2",
                    "A duplex call that is answered as simplex is reported as simplex at CONNECT, with its talker.",
                    ServiceChangeRules::answeredAsSimplex,
                    CALLS,
                    DUPLEX),
            new Rule(
                    "MOD-1",
                    "A change of the basic service is reported as MODIFY, and its additions go in the D-INFO that announces it.",
                    ServiceChangeRules::modification,
                    CALLS,
                    MODIFICATION),
            new Rule(
                    "MOD-2",
                    "The events after a change show the changed call.",
                    ServiceChangeRules::afterwards,
                    CALLS,
                    MODIFICATION));

    private static final Modify TO_DATA = new Modify(Duplex.SIMPLEX, BasicService.data(CommunicationType.INDIVIDUAL));

    private ServiceChangeRules() {}

    private static void duplex(Trial trial) {
        Hearing heard = trial.connect(ANNA, Pdus.ringing(BEN, Duplex.DUPLEX)).heard();
        for (CallEvent.Kind kind : List.of(OFFER, CONNECT)) {
            Call call = trial.core.last(kind).call();
            expect("The mode at " + kind, Duplex.DUPLEX, call.duplex());
            expect("The talker at " + kind, Optional.empty(), call.talker());
        }
        expect(
                "The caller's grant",
                TransmissionGrant.GRANTED,
                heard.first(ANNA, DConnect.class).grant());
        expect(
                "The called user's grant",
                TransmissionGrant.GRANTED,
                heard.first(BEN, DConnectAcknowledge.class).grant());
    }

    private static void answeredAsSimplex(Trial trial) {
        int onAir = trial.uplink(ANNA, Pdus.ringing(BEN, Duplex.DUPLEX))
                .first(BEN, DSetup.class)
                .callId();
        Hearing heard = trial.uplink(BEN, UConnect.of(onAir, Hook.HOOK, Duplex.SIMPLEX));
        Call call = trial.core.last(CONNECT).call();
        expect("The mode at CONNECT", Duplex.SIMPLEX, call.duplex());
        require(call.talker().isPresent(), "CONNECT names no talker");
        expect(
                "The mode in D-CONNECT",
                Duplex.SIMPLEX,
                heard.first(ANNA, DConnect.class).duplex());
    }

    private static void modification(Trial trial) {
        int onAir = trial.connect(ANNA, BEN).onAir();
        trial.core.at(MODIFY, event -> GO_ON.tell(BEN, marker(1)));
        Hearing heard = trial.uplink(ANNA, UInfo.of(onAir, false).withModify(TO_DATA));
        expect(
                "The service at MODIFY",
                TO_DATA.basicService(),
                trial.core.last(MODIFY).call().service());
        expect(
                "The change in D-INFO",
                Optional.of(TO_DATA),
                heard.first(BEN, DInfo.class).modify());
        heard.requireCarried(BEN, DInfo.class, List.of(marker(1)));
        expect("The caller's SS PDUs", List.of(), heard.ssBy(ANNA));
    }

    private static void afterwards(Trial trial) {
        int onAir = trial.connect(ANNA, BEN).onAir();
        trial.uplink(ANNA, UInfo.of(onAir, false).withModify(TO_DATA));
        trial.uplink(ANNA, Pdus.hangUp(onAir));
        expect(
                "The service at RELEASE",
                TO_DATA.basicService(),
                trial.core.last(RELEASE).call().service());
    }
}
