package tetra.ss.scenarios.services;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.cf.api.Condition.BUSY;
import static tetra.ss.cf.api.Condition.UNCONDITIONAL;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;
import static tetra.ss.rig.Rig.user;
import static tetra.ss.rig.Wire.n;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.al.Al;
import tetra.ss.al.AlConfig;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.grant.Grant;
import tetra.ss.cf.Cf;
import tetra.ss.cf.CfConfig;
import tetra.ss.cf.api.Condition;
import tetra.ss.cf.api.Forwarding;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.MonitoredCall;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.api.Watch;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;
import tetra.ss.tpi.Tpi;
import tetra.ss.tpi.api.ActivationRequest;
import tetra.ss.tpi.api.Delivery;

/** Forwarding with CLIR, AL and DL. 9002 is a monitor who holds only what a test gives them. */
class ForwardingInteractionsTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final Cf cf =
            rig.install(new Cf(rig.runtime(), Configs.of(CfConfig.class, Map.of("provisionalPdus", true))));
    private final Al al = rig.install(new Al(rig.runtime(), Configs.of(AlConfig.class, Map.of())));
    private final Dl dl =
            rig.install(new Dl(rig.runtime(), Configs.of(DlConfig.class, Map.of("provisionalPdus", true))));

    @ParameterizedTest
    @EnumSource(names = {"UNCONDITIONAL", "NO_REPLY"})
    void theCallerLearnsNothingOfAForwardedToUserUnderClir(Condition condition) {
        Tpi tpi = rig.install(new Tpi(rig.runtime()));
        await(tpi.define(DISPATCHER, ids(1003), List.of(MnemonicName.of("Cora"))));
        await(tpi.activate(DISPATCHER, ids(1001), ActivationRequest.both(Delivery.IDENTITY_NAME_AND_PRIORITY)));
        forward(1002, condition, 1003);
        rig.radio(1002).answerByItself(false);

        assertThat(heardByTheCaller()).contains(Wire.latin1("Cora"), n(1003, 24));
        rig.radio(1003).restrictIdentity(true);
        assertThat(heardByTheCaller()).doesNotContain(Wire.latin1("Cora"), n(1003, 24));
    }

    @Test
    void aRadioUnderAlIsNotBusyAndAlGivesWay() {
        forward(1002, BUSY, 1003);
        Hearing unheard = rig.call(1001, 1002);
        rig.hangUp(1001);
        listenTo(1002);
        Hearing heard = rig.call(1001, 1002);

        assertThat(heard.typesBy(1001)).isEqualTo(unheard.typesBy(1001)).contains("D-CONNECT");
        assertThat(heard.typesBy(1002)).containsSubsequence("D-RELEASE", "D-SETUP");
        assertThat(heard.typesBy(9001)).containsExactly("D-RELEASE");
        assertThat(heard.by(1003)).isEmpty();
    }

    @Test
    void alListensToTheRadioItselfWhateverItForwards() {
        forward(1002, UNCONDITIONAL, 1003);

        assertThat(listenTo(1002).radios()).containsExactlyInAnyOrder(9001, 1002);
        assertThat(rig.call(1001, 1002).radios()).containsExactlyInAnyOrder(1001, 1003);
    }

    @ParameterizedTest
    @EnumSource(names = {"BUSY", "NOT_REACHABLE"})
    void alFailsWhereAnOrdinaryCallWouldBeForwarded(Condition condition) {
        forward(1002, condition, 1003);
        if (condition == BUSY) {
            rig.call(1002, 1004);
        } else {
            rig.power(1002, false);
        }

        assertThat(rig.observe(() -> al.invoke(DISPATCHER, id(1002), Optional.empty()))
                        .by(1003))
                .isEmpty();
        assertThat(rig.lab().switchboard().audiences())
                .allMatch(call -> call.call().mode() == CallMode.ORDINARY);
    }

    @Test
    void aMonitorIsToldOfAForwardedCallOnRecordButDoesNotHearItWithoutAGrant() {
        watch1002();
        Hearing heard = rig.call(1001, 1002);

        assertThat(heard.typesBy(9002)).containsExactly("D-FACILITY");
        assertThat(await(dl.calls(user(9002)))).singleElement().satisfies(call -> {
            assertThat(call.watched()).isEqualTo(id(1002));
            assertThat(call.call().called().identity()).isEqualTo(id(1003));
            assertThat(call.hearing()).isFalse();
        });
        assertThat(rig.audit())
                .extracting(event -> event.kind() + " " + event.target().first() + " " + event.detail())
                .endsWith("DONE 1002 told of call 1, forwarded", "REFUSED 1003 not authorized");
        assertThat(await(dl.monitor(user(9002), 1))).isEqualTo(Outcome.NOT_AUTHORIZED);
    }

    @ParameterizedTest
    @ValueSource(ints = {1001, 1003})
    void withAGrantOverAPartyTheMonitorHearsItUntilThatGrantEnds(int party) {
        watch1002();
        Grant covering = rig.grant(9002, DiscreetListening.LISTEN, Integer.toString(party));

        assertThat(rig.call(1001, 1002).typesBy(9002)).contains("D-SETUP");
        assertThat(rig.audit())
                .anyMatch(event -> event.kind() == AuditEvent.Kind.STARTED
                        && event.target().contains(id(party)));
        assertThat(rig.observe(() -> await(rig.core().grants().revoke(id(9001), covering.id())))
                        .typesBy(9002))
                .contains("D-RELEASE");
    }

    @Test
    void theListeningToAForwardedCallEndsWithTheLastOfTwoWatches() {
        watch1002();
        rig.grant(9002, DiscreetListening.LISTEN, "1003");
        await(dl.activate(user(9002), ids(1003), Watch.EVERYTHING));
        rig.call(1001, 1002);
        rig.observe(() -> await(dl.deactivate(user(9002), ids(1003), Set.of(Traffic.SPEECH))));
        assertThat(await(dl.calls(user(9002)))).singleElement().matches(MonitoredCall::hearing);

        assertThat(rig.observe(() -> await(dl.deactivate(user(9002), ids(1002), Set.of(Traffic.SPEECH))))
                        .typesBy(9002))
                .contains("D-RELEASE");
        assertThat(await(dl.calls(user(9002)))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theEndOfTheWatchEndsTheListeningToAForwardedCall(boolean storeFails) {
        watch1002();
        rig.grant(9002, DiscreetListening.LISTEN, "1003");
        rig.call(1001, 1002);
        rig.store().fail(storeFails);

        assertThat(rig.observe(() -> await(dl.deactivate(user(9002), ids(1002), Set.of(Traffic.SPEECH))))
                        .typesBy(9002))
                .contains("D-RELEASE");
    }

    @Test
    void aWatchedUserInTheMiddleOfAChainIsFoundToo() {
        watch1002();
        forward(1004, UNCONDITIONAL, 1002);
        rig.call(1001, 1004);

        assertThat(await(dl.calls(user(9002))))
                .extracting(MonitoredCall::watched)
                .containsExactly(id(1002));
    }

    private String heardByTheCaller() {
        Stream<Hearing> steps = Stream.of(
                rig.call(1001, Setup.to(1002).hook().otherTalksFirst()),
                rig.advance(Duration.ofSeconds(20)),
                rig.cease(1003),
                rig.talk(1003, DemandPriority.LOW),
                rig.hangUp(1001));
        return steps.flatMap(step -> step.bitsBy(1001).stream()).collect(Collectors.joining(" "));
    }

    private void watch1002() {
        rig.grant(9002, DiscreetListening.LISTEN, "1002");
        await(dl.activate(user(9002), ids(1002), Watch.EVERYTHING));
        forward(1002, UNCONDITIONAL, 1003);
    }

    private Hearing listenTo(int target) {
        return rig.observe(() -> assertThat(await(al.invoke(DISPATCHER, id(target), Optional.empty())))
                .isEqualTo(InvocationResult.ACCEPTED));
    }

    private void forward(int served, Condition condition, int to) {
        await(cf.activate(DISPATCHER, ids(served), Forwarding.of(condition, id(to))));
    }
}
