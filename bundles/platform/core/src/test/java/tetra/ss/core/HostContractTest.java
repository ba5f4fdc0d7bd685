package tetra.ss.core;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;

import java.util.EnumSet;
import java.util.Set;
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
import tetra.ss.api.service.Descriptor;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DisconnectCause;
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
