package tetra.ss.tck;

import static tetra.ss.api.call.Additions.NONE;
import static tetra.ss.api.call.CallEvent.Kind.CONNECT;
import static tetra.ss.api.call.CallEvent.Kind.LATE_ENTRY;
import static tetra.ss.api.call.CallEvent.Kind.LEAVE;
import static tetra.ss.api.host.CommandResult.BUSY;
import static tetra.ss.tck.Breach.expect;
import static tetra.ss.tck.Capability.CALLS;
import static tetra.ss.tck.Capability.JOINING;
import static tetra.ss.tck.Fleet.ANNA;
import static tetra.ss.tck.Fleet.BEN;
import static tetra.ss.tck.Fleet.CARA;
import static tetra.ss.tck.Fleet.DAN;
import static tetra.ss.tck.Fleet.EVE;
import static tetra.ss.tck.Pdus.added;
import static tetra.ss.tck.Pdus.marker;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import tetra.ss.api.call.Party;
import tetra.ss.api.host.CallJoining;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.cmce.DConnect;
import tetra.ss.codec.cmce.DConnectAcknowledge;
import tetra.ss.codec.cmce.DInfo;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.DTxGranted;
import tetra.ss.codec.cmce.UTxCeased;
import tetra.ss.codec.cmce.element.CallPriority;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.Hook;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.Notification;

/** Calls that core sets up for a user, and parties that it adds. */
final class JoiningRules {
    static final List<Rule> ALL = List.of(
            new Rule(
                    "JOI-1",
                    "A call for a user rings at that user first, and is set up only when they answer.",
                    JoiningRules::setUp,
                    CALLS,
                    JOINING),
            new Rule(
                    "JOI-2",
                    "An added party is reported by LATE_ENTRY and announced to the others. They may talk, and leave without ending the call.",
                    JoiningRules::addParty,
                    CALLS,
                    JOINING),
            new Rule(
                    "JOI-3",
                    "A busy user gets no call from core, and is added to none.",
                    JoiningRules::busy,
                    CALLS,
                    JOINING));

    private JoiningRules() {}

    private static void setUp(Trial trial) {
        AtomicLong id = new AtomicLong();
        Hearing rung = trial.observe(() ->
                id.set(trial.ask("setUp", () -> joining(trial).setUp(ANNA, Party.of(BEN), Pdus.speechTo(BEN), 5))
                        .orElse(0)));
        DSetup ring = rung.first(ANNA, DSetup.class);
        expect("The hook method", Hook.HOOK, ring.hook());
        expect("The party that it names", Optional.of(new Ssi(BEN.ssi())), ring.callingParty());
        rung.requireSilence(BEN);
        expect("The events before the answer", List.of(), trial.core.events);
        Hearing offered = trial.observe(() -> trial.answer(rung));
        offered.first(ANNA, DConnectAcknowledge.class);
        expect(
                "The priority",
                CallPriority.of(5),
                offered.first(BEN, DSetup.class).priority());
        trial.observe(() -> trial.answer(offered)).requireNo(ANNA, DConnect.class);
        expect("The id", id.get(), trial.core.last(CONNECT).call().id());
    }

    private static void addParty(Trial trial) {
        int onAir = trial.connect(ANNA, BEN).onAir();
        Hearing heard = trial.done("addParty", () -> joining(trial).addParty(trial.callId(), DAN, added(1)));
        heard.requireCarried(DAN, DSetup.class, List.of(marker(1)));
        expect(
                "The subject",
                Optional.of(DAN),
                trial.core.last(LATE_ENTRY).subject().map(Requester::identity));
        expect(
                "The notification",
                Optional.of(Notification.INCLUDE_CALL),
                heard.first(BEN, DInfo.class).notification());
        trial.observe(() -> trial.answer(heard));
        trial.uplink(ANNA, UTxCeased.of(onAir));
        trial.uplink(DAN, Pdus.demand(onAir, DemandPriority.LOW)).first(BEN, DTxGranted.class);
        trial.uplink(DAN, Pdus.hangUp(onAir)).requireNo(BEN, DRelease.class);
        trial.core.last(LEAVE);
    }

    private static void busy(Trial trial) {
        trial.connect(DAN, EVE);
        trial.connect(ANNA, BEN);
        trial.refused("addParty", BUSY, () -> joining(trial).addParty(trial.callId(), DAN, NONE));
        expect(
                "The id",
                OptionalLong.empty(),
                trial.ask("setUp", () -> joining(trial).setUp(DAN, Party.of(CARA), Pdus.speechTo(CARA), 0)));
    }

    private static CallJoining joining(Trial trial) {
        return trial.ability(HostAbilities::joining);
    }
}
