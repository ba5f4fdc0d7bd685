package tetra.ss.tck;

import static tetra.ss.api.call.CallEvent.Kind.LATE_ENTRY;
import static tetra.ss.api.call.CallEvent.Kind.RESTORE;
import static tetra.ss.api.call.Decision.GO_ON;
import static tetra.ss.tck.Breach.expect;
import static tetra.ss.tck.Capability.CALLS;
import static tetra.ss.tck.Capability.MOBILITY;
import static tetra.ss.tck.Fleet.ANNA;
import static tetra.ss.tck.Fleet.BEN;
import static tetra.ss.tck.Fleet.CARA;
import static tetra.ss.tck.Fleet.DAN;
import static tetra.ss.tck.Fleet.GROUP;
import static tetra.ss.tck.Fleet.HARBOUR;
import static tetra.ss.tck.Pdus.marker;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Talker;
import tetra.ss.api.host.MobilityEvent;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.DTxGranted;
import tetra.ss.codec.cmce.UCallRestore;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.TransmitRequest;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;

/** Radios that come, move and go. */
final class MobilityRules {
    static final List<Rule> ALL = List.of(
            new Rule(
                    "MOB-1",
                    "Deregistration, registration and a move are each reported.",
                    MobilityRules::reports,
                    MOBILITY),
            new Rule(
                    "MOB-2",
                    "A late entrant is reported with the present talker, and their additions go in their D-SETUP.",
                    MobilityRules::lateEntry,
                    CALLS,
                    MOBILITY),
            new Rule(
                    "MOB-3",
                    "A rejection at LATE_ENTRY keeps out the entrant alone.",
                    MobilityRules::keptOut,
                    CALLS,
                    MOBILITY),
            new Rule(
                    "MOB-4",
                    "A restoration is reported, and its rejection releases that member alone.",
                    MobilityRules::restoration,
                    CALLS,
                    MOBILITY));

    private MobilityRules() {}

    private static void reports(Trial trial) {
        power(trial, DAN, false);
        power(trial, DAN, true);
        trial.observe(() -> trial.driver.move(DAN, HARBOUR));
        expect(
                "The reports",
                Stream.of(MobilityEvent.Kind.DEREGISTERED, MobilityEvent.Kind.REGISTERED, MobilityEvent.Kind.MOVED)
                        .map(kind -> new MobilityEvent(kind, DAN))
                        .toList(),
                trial.core.movements);
    }

    private static void lateEntry(Trial trial) {
        power(trial, CARA, false);
        trial.uplink(BEN, Pdus.demand(trial.quietGroupCall(), DemandPriority.LOW));
        trial.core.at(LATE_ENTRY, event -> GO_ON.tell(CARA, marker(0)));
        Hearing heard = power(trial, CARA, true);
        CallEvent entry = trial.core.last(LATE_ENTRY);
        expect("The subject", Optional.of(CARA), entry.subject().map(Requester::identity));
        expect("The talker", Optional.of(Party.of(BEN)), entry.call().talker().map(Talker::party));
        heard.requireCarried(
                CARA, DSetup.class, trial.core.gave(LATE_ENTRY, CARA).facilities());
    }

    private static void keptOut(Trial trial) {
        power(trial, CARA, false);
        int call = trial.quietGroupCall();
        trial.core.at(LATE_ENTRY, event -> GO_ON.reject(DisconnectCause.SS_SPECIFIC));
        power(trial, CARA, true).requireSilence(ANNA, BEN, CARA);
        Hearing grant = trial.uplink(BEN, Pdus.demand(call, DemandPriority.LOW));
        grant.first(ANNA, DTxGranted.class);
        grant.requireSilence(CARA);
    }

    private static void restoration(Trial trial) {
        int call = trial.connect(ANNA, GROUP).onAir();
        trial.core.at(RESTORE, event -> GO_ON.reject(DisconnectCause.SS_SPECIFIC));
        Hearing heard = trial.observe(() -> {
            trial.observe(() -> trial.driver.move(BEN, HARBOUR));
            // Some switches restore as the radio registers, and others wait for its PDU.
            if (trial.core.events(RESTORE).isEmpty()) {
                trial.send(
                        BEN,
                        UCallRestore.of(
                                call, TransmitRequest.OTHER_PARTY_MAY, new Ssi(GROUP.ssi()), Pdus.speechTo(GROUP)));
            }
        });
        expect(
                "The subject",
                Optional.of(BEN),
                trial.core.last(RESTORE).subject().map(Requester::identity));
        expect(
                "The cause",
                DisconnectCause.SS_SPECIFIC,
                heard.first(BEN, DRelease.class).cause());
        heard.requireSilence(ANNA, CARA);
    }

    private static Hearing power(Trial trial, Tsi radio, boolean on) {
        return trial.observe(() -> trial.driver.power(radio, on));
    }
}
