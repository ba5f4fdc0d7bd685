package tetra.ss.tck;

import static tetra.ss.api.call.CallEvent.Kind.CONNECT;
import static tetra.ss.api.call.CallEvent.Kind.OFFER;
import static tetra.ss.api.call.CallEvent.Kind.SET_UP;
import static tetra.ss.api.call.Decision.GO_ON;
import static tetra.ss.tck.Breach.expect;
import static tetra.ss.tck.Capability.CALLS;
import static tetra.ss.tck.Capability.CALL_CHANGES;
import static tetra.ss.tck.Capability.SHORT_NUMBERS;
import static tetra.ss.tck.Fleet.ANNA;
import static tetra.ss.tck.Fleet.BEN;
import static tetra.ss.tck.Fleet.DAN;
import static tetra.ss.tck.Fleet.EVE;
import static tetra.ss.tck.Fleet.NETWORK;
import static tetra.ss.tck.Fleet.SHORT_NUMBER;

import java.util.List;
import java.util.Optional;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.host.Directory;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.element.CallPriority;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Tsi;

/** What services in table 1 need. */
final class ChangeRules {
    static final List<Rule> ALL = List.of(
            new Rule(
                    "CHG-1",
                    "The switch carries on with the call that a decision has changed.",
                    ChangeRules::priority,
                    CALLS,
                    CALL_CHANGES),
            new Rule(
                    "CHG-2",
                    "A call diverted at OFFER is offered anew, and the first called user hears nothing.",
                    ChangeRules::diversion,
                    CALLS,
                    CALL_CHANGES),
            new Rule(
                    "CHG-3",
                    "A call to a busy user is reported as an OFFER that says so.",
                    ChangeRules::busy,
                    CALLS,
                    CALL_CHANGES),
            new Rule(
                    "SNA-1",
                    "The directory translates each user's own short numbers.",
                    ChangeRules::translation,
                    SHORT_NUMBERS),
            new Rule(
                    "SNA-2",
                    "SET_UP shows a dialled short number, and a decision can translate one that the switch cannot.",
                    ChangeRules::dialling,
                    CALLS,
                    CALL_CHANGES,
                    SHORT_NUMBERS));

    private ChangeRules() {}

    private static void priority(Trial trial) {
        trial.core.at(
                SET_UP,
                event -> GO_ON.change(event.call().toBuilder().priority(9).build()));
        Hearing heard = trial.connect(ANNA, BEN).heard();
        expect(
                "The priority in D-SETUP",
                CallPriority.of(9),
                heard.first(BEN, DSetup.class).priority());
        expect("The priority at CONNECT", 9, trial.core.last(CONNECT).call().priority());
    }

    private static void diversion(Trial trial) {
        trial.core.at(OFFER, event -> event.call().called().identity().equals(BEN) ? to(DAN, event) : GO_ON);
        Hearing heard = trial.connect(ANNA, BEN).heard();
        heard.requireSilence(BEN);
        heard.first(DAN, DSetup.class);
        expect(
                "The offers",
                List.of(BEN, DAN),
                trial.core.events(OFFER).stream()
                        .map(event -> event.call().called().identity())
                        .toList());
    }

    private static void busy(Trial trial) {
        trial.connect(ANNA, BEN);
        expect(
                "The called state of a free user",
                CallEvent.CalledState.FREE,
                trial.core.last(OFFER).calledState());
        trial.uplink(DAN, Pdus.setUp(BEN));
        expect(
                "The called state of a user in a call",
                CallEvent.CalledState.BUSY,
                trial.core.last(OFFER).calledState());
    }

    private static void translation(Trial trial) {
        Directory directory = trial.driver.directory();
        expect("Anna's short number", Optional.of(DAN), directory.shortNumber(ANNA, SHORT_NUMBER));
        expect("Another of Anna's", Optional.empty(), directory.shortNumber(ANNA, SHORT_NUMBER + 1));
        expect("The same of Ben's", Optional.empty(), directory.shortNumber(BEN, SHORT_NUMBER));
    }

    private static void dialling(Trial trial) {
        trial.connect(ANNA, Pdus.dialling(SHORT_NUMBER)).heard().first(DAN, DSetup.class);
        expect(
                "The short number",
                Optional.of(new ShortNumber(SHORT_NUMBER)),
                trial.core.last(SET_UP).shortNumber());
        trial.uplink(BEN, Pdus.dialling(SHORT_NUMBER)).first(BEN, DRelease.class);
        expect(
                "The called party of an unknown number",
                Party.nobody(NETWORK),
                trial.core.last(SET_UP).call().called());
        trial.core.at(SET_UP, event -> to(EVE, event));
        trial.connect(BEN, Pdus.dialling(SHORT_NUMBER)).heard().first(EVE, DSetup.class);
    }

    private static Decision to(Tsi user, CallEvent event) {
        return GO_ON.change(event.call().toBuilder().called(Party.of(user)).build());
    }
}
