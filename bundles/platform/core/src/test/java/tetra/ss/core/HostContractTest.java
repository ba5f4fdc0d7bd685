package tetra.ss.core;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Place;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.UserEvent;
import tetra.ss.api.service.Descriptor;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Rig;

/** What the contracts promise a switch and a vendor's service. */
class HostContractTest {
    private static final Set<CallEvent.Kind> REJECTABLE = EnumSet.of(
            CallEvent.Kind.SET_UP,
            CallEvent.Kind.OFFER,
            CallEvent.Kind.CONNECT,
            CallEvent.Kind.LATE_ENTRY,
            CallEvent.Kind.RESTORE);

    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void theSwitchGetsARejectionOnlyWhereOneIsPossible() {
        Probe probe = new Probe("rejecter", SsType.CW);
        probe.onEvent = event -> Decision.GO_ON.reject(DisconnectCause.SS_SPECIFIC);
        rig.install(probe);
        assertThat(rejected(CallMode.ORDINARY, event -> await(rig.core().decide(event))))
                .isEqualTo(REJECTABLE);
    }

    @Test
    void withoutCoreOnlyAnOrdinaryCallGetsAnyFurther() {
        assertThat(rejected(CallMode.ORDINARY, Decision::withoutServices)).isEmpty();
        assertThat(rejected(CallMode.LISTEN_TO_CALLED, Decision::withoutServices))
                .isEqualTo(REJECTABLE);
        assertThat(rejected(CallMode.LISTEN_TO_CALLER, Decision::withoutServices))
                .isEqualTo(REJECTABLE);
    }

    @Test
    void aDescriptorKeepsItsEarlierTraitsAndPlaces() {
        Descriptor descriptor = Descriptor.of("cw", SsType.CW)
                .with(Descriptor.Trait.CONFIDENTIAL)
                .at(Place.INCOMING_CW)
                .with(Descriptor.Trait.ALWAYS_ANSWERS)
                .at(Place.OUTGOING_BOC, Place.OUTGOING_BOC);
        assertThat(Descriptor.Trait.values())
                .filteredOn(descriptor::has)
                .containsExactly(Descriptor.Trait.ALWAYS_ANSWERS, Descriptor.Trait.CONFIDENTIAL);
        assertThat(descriptor.places()).containsExactlyInAnyOrder(Place.INCOMING_CW, Place.OUTGOING_BOC);
    }

    @Test
    void ofTwoServicesWithOneTypeTheFirstByNameOrThePreferredOneGetsThePdus() {
        Probe later = rig.install(new Probe("zulu", SsType.CW));
        Probe first = rig.install(new Probe("alpha", SsType.CW));
        later.onRequest = pdu -> completedFuture(List.of());
        assertThat(rig.ask(1001, "001011 00101 0")).hasSize(1);
        assertThat(rig.core().problems())
                .anyMatch(problem -> problem.cause().startsWith("zulu gets no PDUs, because alpha"));

        rig.configure("preferredServices", new String[] {"zulu"});
        assertThat(rig.ask(1001, "001011 00101 0")).isEmpty();
        rig.call(1001, 1002);
        assertThat(first.seen).isNotEmpty().isEqualTo(later.seen);

        rig.stopForGood(later);
        assertThat(rig.ask(1001, "001011 00101 0")).hasSize(1);
        assertThat(rig.core().problems()).noneMatch(problem -> problem.cause().contains("gets no PDUs"));
    }

    @Test
    void shortNumbersOfTheSnaServiceComeBeforeTheSwitchsAndUserEventsGoToThoseWhoAsk() {
        List<UserEvent> events = new CopyOnWriteArrayList<>();
        rig.install(new SupplementaryService() {
            @Override
            public Descriptor descriptor() {
                return Descriptor.of("sna", SsType.SNA).with(Descriptor.Trait.FOLLOWS_USERS);
            }

            @Override
            public Optional<Tsi> shortNumber(Tsi user, int number) {
                return Optional.of(id(1004)).filter(unused -> number == 7);
            }

            @Override
            public void userEvent(UserEvent event) {
                events.add(event);
            }
        });
        Directory directory = rig.core().contextOf("tpi").directory();
        assertThat(directory.shortNumber(id(1001), 7)).contains(id(1004));
        assertThat(directory.shortNumber(id(1001), 8)).isEmpty();
        rig.call(1001, 1002);
        rig.hangUp(1001);
        assertThat(events).containsExactlyInAnyOrder(UserEvent.free(id(1001)), UserEvent.free(id(1002)));

        rig.license("sna", false);
        assertThat(directory.shortNumber(id(1001), 7)).isEmpty();
    }

    private static Set<CallEvent.Kind> rejected(CallMode mode, Function<CallEvent, Decision> decider) {
        BasicService speech = BasicService.speech(CommunicationType.INDIVIDUAL);
        Call call = Call.builder(77, Party.of(id(1001)), Party.of(id(1002)), speech)
                .mode(mode)
                .build();
        return Stream.of(CallEvent.Kind.values())
                .filter(CallEvent.Kind::isBasic)
                .filter(kind ->
                        decider.apply(CallEvent.of(kind, call)).rejection().isPresent())
                .collect(Collectors.toSet());
    }
}
