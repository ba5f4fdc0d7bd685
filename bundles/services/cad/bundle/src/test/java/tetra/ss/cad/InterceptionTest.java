package tetra.ss.cad;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.remote.EventFeed;
import tetra.ss.api.request.Requester;
import tetra.ss.cad.api.CallAuthorization.Outcome;
import tetra.ss.cad.api.InterceptedCall;
import tetra.ss.cad.api.InterceptedCall.Reason;
import tetra.ss.cad.api.InterceptedCall.State;
import tetra.ss.cad.api.Restriction;
import tetra.ss.cad.api.Result;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;

class InterceptionTest extends CadScenario {
    @Test
    void aCallWaitsUntilItIsAcceptedOrRejectedAndTheFeedSaysSo() {
        List<EventFeed.Entry<?>> events = new CopyOnWriteArrayList<>();
        cad.eventFeeds().get(0).connect(events::add);
        define(1001, "outgoing 9002");

        assertThat(rig.call(1001, 1002).radios()).containsExactly(1001);
        Hearing accepted = decide(cad::accept);
        assertThat(rung(accepted)).containsExactly(1002);
        assertThat(accepted.typesBy(1001)).contains("D-CONNECT");
        rig.hangUp(1001);
        rig.call(1001, 1002);
        assertThat(decide(cad::reject).one(1001, DRelease.class).cause()).isEqualTo(DisconnectCause.of(17));
        rig.call(1001, 1002);
        rig.hangUp(1001);

        assertThat(waiting()).isEmpty();
        assertThat(events)
                .allMatch(each -> each.recipient().equals(id(9002)))
                .extracting(each -> ((InterceptedCall) each.event()).state())
                .containsExactly(
                        State.WAITING, State.ACCEPTED, State.WAITING, State.REJECTED, State.WAITING, State.CANCELLED);
        assertThat(rig.audit()).extracting(AuditEvent::detail).contains("call 1: accepted", "call 2: rejected");
    }

    @Test
    void eachConditionCatchesItsOwnCallsAlone() {
        define(1001, "outgoing 9002 data");
        assertThat(reasonOf(1001, Setup.to(1002).data())).contains(Reason.SERVICE);
        assertThat(reasonOf(1001, Setup.to(1002))).isEmpty();

        define(1001, "outgoing 9002 parties=1003..1004 numbers=00 areas=3");
        assertThat(reasonOf(1001, Setup.to(1004))).contains(Reason.DESTINATION);
        assertThat(reasonOf(1001, Setup.to(8000).number("0049"))).contains(Reason.DESTINATION);
        assertThat(reasonOf(1001, Setup.to(8000).number("030"))).isEmpty();
        assertThat(reasonOf(1001, Setup.to(1002).area(3))).contains(Reason.AREA);
        assertThat(reasonOf(1001, Setup.to(1002).area(2))).isEmpty();

        define(1002, "incoming 9002 parties=1003");
        assertThat(reasonOf(1003, Setup.to(1002))).contains(Reason.SOURCE);
        assertThat(reasonOf(1004, Setup.to(1002))).isEmpty();
        await(cad.deactivate(DISPATCHER, ids(1002)));
        assertThat(reasonOf(1003, Setup.to(1002))).isEmpty();
        await(cad.activate(DISPATCHER, ids(1002)));
        assertThat(reasonOf(1003, Setup.to(1002))).isPresent();
        await(cad.remove(DISPATCHER, ids(1002), Set.of()));
        assertThat(reasonOf(1003, Setup.to(1002))).isEmpty();
    }

    @Test
    void emergenciesAndCallsWithTheDispatcherPassAndPreEmptionMayToo() {
        define(1001, "outgoing 9002");
        define(1002, "incoming 9002");
        assertThat(reasonOf(1001, Setup.to(1002).emergency())).isEmpty();
        assertThat(reasonOf(1001, Setup.to(9002))).isEmpty();
        assertThat(reasonOf(9002, Setup.to(1002))).isEmpty();
        assertThat(reasonOf(1001, Setup.to(1002).priority(13))).isPresent();
        configure(Map.of("bypassPriority", 13));
        assertThat(reasonOf(1001, Setup.to(1002).priority(13))).isEmpty();
    }

    @Test
    void aTakenCallIsTransferredToItsPartyOrAnother() {
        define(1002, "incoming 9002");
        rig.call(1001, 1002);
        assertThat(rung(decide(cad::take))).containsExactly(9002);
        assertThat(rig.advance(Duration.ofSeconds(40)).radios()).isEmpty();
        Hearing passed = decide(cad::accept);
        assertThat(rung(passed)).containsExactly(1002);
        assertThat(passed.radios(DRelease.class)).containsExactly(9002);
        rig.hangUp(1001);

        rig.call(1001, 1002);
        decide(cad::take);
        assertThat(await(cad.transfer(DESK, 2, id(3000)))).isEqualTo(Outcome.UNKNOWN_IDENTITY);
        assertThat(rung(decide((user, call) -> cad.transfer(user, call, id(1003)))))
                .containsExactly(1003);
    }

    @Test
    void aDirectCallRingsTheDispatcherOrWaitsWhileTheyAreBusy() {
        define(1001, "outgoing 9002 direct");
        assertThat(rung(rig.call(1001, 2001))).containsExactly(9002);
        assertThat(rung(decide(cad::accept))).containsExactlyInAnyOrder(1002, 1003, 1004);
        rig.hangUp(1001);
        rig.call(1001, 1002);
        assertThat(decide(cad::reject).radios(DRelease.class)).containsExactlyInAnyOrder(1001, 9002);

        define(1001, "outgoing 1004 direct");
        rig.call(1003, 1004);
        assertThat(rung(rig.call(1001, 1002))).isEmpty();
        assertThat(await(cad.take(Rig.user(1004), 4))).isEqualTo(Outcome.DISPATCHER_NOT_AVAILABLE);
        assertThat(rung(rig.observe(() -> await(cad.accept(Rig.user(1004), 4)))))
                .containsExactly(1002);
    }

    @Test
    void aCallDoesNotReturnToTheSameDispatcherButDoesGoToAnother() {
        define(1001, "outgoing 9002");
        define(1002, "incoming 9002");
        define(1003, "incoming 9001");
        rig.call(1001, 1002);
        assertThat(rung(decide(cad::accept))).containsExactly(1002);
        rig.hangUp(1001);

        rig.call(1001, 1003);
        assertThat(rung(decide(cad::accept))).isEmpty();
        assertThat(waiting()).isEmpty();
        assertThat(rung(rig.observe(() -> await(cad.accept(DISPATCHER, 2))))).containsExactly(1003);
    }

    @Test
    void anUnansweredCallEndsOrGoesOnAsSetAlsoWhileItRingsTheDispatcher() {
        rig.radio(9002).answerByItself(false);
        for (boolean goesOn : List.of(false, true)) {
            configure(Map.of("unansweredCallsGoOn", goesOn));
            for (String text : List.of("incoming 9002", "incoming 9002 direct")) {
                define(1002, text);
                rig.call(1001, 1002);
                assertThat(rig.advance(Duration.ofSeconds(29)).radios()).isEmpty();
                Hearing heard = rig.advance(Duration.ofSeconds(2));
                assertThat(waiting()).isEmpty();
                if (goesOn) {
                    assertThat(rung(heard)).containsExactly(1002);
                    rig.hangUp(1001);
                } else {
                    assertThat(heard.one(1001, DRelease.class).cause()).isEqualTo(DisconnectCause.of(13));
                }
            }
        }
    }

    @Test
    void aParkedCallAndItsTimerSurviveUpgradesOfTheServiceAndOfCore() {
        define(1001, "outgoing 9002");
        define(1004, "incoming 9001");
        rig.call(1001, 1002);
        rig.call(1003, 1004);
        List<InterceptedCall> before = waiting();
        rig.advance(Duration.ofSeconds(20));
        configure(Map.of());
        rig.upgradeCore(() -> {
            cad = newCad(Map.of());
            return cad;
        });

        assertThat(waiting()).isEqualTo(before);
        assertThat(rung(decide(cad::accept))).containsExactly(1002);
        assertThat(rig.advance(Duration.ofSeconds(11)).radios(DRelease.class)).containsExactly(1003);
    }

    @Test
    void nobodyElseSeesOrDecidesACall() {
        define(1001, "outgoing 9002,1005");
        rig.call(1001, 1002);
        Requester unauthenticated = rig.radio(1005).requester();
        for (Requester other : List.of(Rig.user(1001), Rig.user(1003), unauthenticated)) {
            assertThat(await(cad.accept(other, 1))).isEqualTo(Outcome.NO_SUCH_CALL);
            assertThat(await(cad.take(other, 1))).isEqualTo(Outcome.NO_SUCH_CALL);
            assertThat(await(cad.reject(other, 1))).isEqualTo(Outcome.NO_SUCH_CALL);
        }
        assertThat(await(cad.calls(Rig.user(1003)))).isEmpty();
        assertThat(await(cad.remove(Rig.user(1001), ids(1001), Set.of())))
                .containsExactly(Result.Failure.NOT_AUTHORIZED);
        assertThat(waiting()).hasSize(1);
    }

    @Test
    void aSwitchThatCannotParkTreatsTheCallAsUnanswered() {
        rig.offer(HostAbilities.NONE);
        define(1001, "outgoing 9002");
        assertThat(rig.call(1001, 1002).typesBy(1001)).containsExactly("D-RELEASE");
        assertThat(rig.core().problems()).anyMatch(problem -> problem.cause().contains("asking a dispatcher"));
    }

    @Test
    void badDefinitionsAreRefusedAndForgettingNeverWidensOne() {
        assertThat(define(1001, "outgoing 2001")).isEqualTo(Result.Failure.INVALID_DISPATCHER);
        assertThat(define(2001, "outgoing 9002")).isEqualTo(Result.Failure.GROUPS_MAKE_NO_CALLS);
        assertThat(await(cad.activate(DISPATCHER, ids(1001)))).containsExactly(Result.Failure.NOT_DEFINED);
        assertThatThrownBy(() -> define(1001, "incoming 9002 areas=1")).hasMessageContaining("only outgoing");
        assertThatThrownBy(() -> define(1001, "outgoing 9002 loud")).hasMessageContaining("loud");

        List<Restriction> set = ((Result.Profile) define(1001, "outgoing 9002 parties=1003")).restrictions();
        assertThat(Restrictions.forgetting(set, id(1003))).isEmpty();
        assertThat(Restrictions.forgetting(set, id(1004))).contains(set);
    }

    private Optional<Reason> reasonOf(int caller, Setup setup) {
        Hearing heard = rig.call(caller, setup);
        Optional<Reason> reason =
                waiting().stream().map(InterceptedCall::reason).findFirst();
        assertThat(rung(heard).isEmpty()).isEqualTo(reason.isPresent());
        rig.hangUp(caller);
        return reason;
    }
}
