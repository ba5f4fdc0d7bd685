package tetra.ss.core;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.id;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Place;
import tetra.ss.api.service.Descriptor;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.DSetup;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;

/** EN 300 392-9 clause 6. */
class InvocationOrderTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final List<String> visited = new CopyOnWriteArrayList<>();
    private final Map<Place, Function<CallEvent, Decision>> decisions = new ConcurrentHashMap<>();

    @BeforeEach
    void installOneServiceAtEachPlaceInAnotherOrder() {
        List<Place> places = new ArrayList<>(List.of(Place.values()));
        Collections.shuffle(places, new Random(9));
        for (Place taken : places) {
            int number = places.indexOf(taken);
            Probe probe = new Probe(
                    Descriptor.proprietary("s" + number, SsType.of(48), number).at(taken));
            probe.atPlace = (place, event) -> {
                visited.add(place.name().replace("OUTGOING_", "out ").replace("INCOMING_", ""));
                return decisions.getOrDefault(place, unused -> Decision.GO_ON).apply(event);
            };
            rig.install(probe);
        }
    }

    @Test
    void followsTable1() {
        rig.call(1001, 1002);
        assertThat(visited)
                .containsExactly(
                        "out SNA", "out PPC", "out CAD", "out BOC", "out AS", "out PC", "PPC", "PC", "CAD", "BIC",
                        "CFU", "CW", "CFB", "CFNRY", "CFNRC");
    }

    @Test
    void afterTable1AServiceThatClearsCallsComesFirstWhateverItsName() {
        List<String> asked = new CopyOnWriteArrayList<>();
        for (Descriptor descriptor : List.of(
                Descriptor.of("cad", SsType.CAD),
                Descriptor.proprietary("vendor", SsType.of(49), 1).with(Descriptor.Trait.CLEARS_CALL))) {
            Probe probe = new Probe(descriptor).declaring(CallEvent.Kind.SET_UP);
            probe.onEvent = event -> {
                asked.add(descriptor.name());
                return Decision.GO_ON;
            };
            rig.install(probe);
        }
        rig.call(1001, 1002);
        assertThat(asked).containsExactly("vendor", "cad");
    }

    @Test
    void aRejectionEndsItAndReachesTheCaller() {
        decisions.put(
                Place.OUTGOING_BOC,
                event -> Decision.GO_ON
                        .reject(DisconnectCause.SS_SPECIFIC)
                        .notify(id(1001), Notification.CALL_BARRED_BY_BOC));
        Hearing heard = rig.call(1001, 1002);
        assertThat(visited).endsWith("out BOC");
        assertThat(heard.radios()).containsExactly(1001);
        assertThat(heard.one(1001, DRelease.class).notification()).contains(Notification.of(5));
    }

    @Test
    void anEarlierServiceCanOverrideALaterOne() {
        decisions.put(Place.INCOMING_CAD, event -> Decision.GO_ON.override(Place.INCOMING_BIC));
        decisions.put(Place.INCOMING_BIC, event -> Decision.GO_ON.reject(DisconnectCause.SS_SPECIFIC));
        assertThat(rig.call(1001, 1002).typesBy(1001)).contains("D-CONNECT");
        assertThat(visited).doesNotContain("BIC");
    }

    @Test
    void laterServicesAndTheSwitchSeeAChange() {
        decisions.put(
                Place.OUTGOING_PPC,
                event -> Decision.GO_ON.change(
                        event.call().toBuilder().priority(3).build()));
        decisions.put(
                Place.OUTGOING_PC,
                event -> Decision.GO_ON.change(event.call().toBuilder()
                        .priority(event.call().priority() + 4)
                        .build()));
        assertThat(rig.call(1001, 1002).one(1002, DSetup.class).priority().code())
                .isEqualTo(7);
    }

    @Test
    void aDivertedCallIsOfferedAnew() {
        decisions.put(
                Place.INCOMING_CFU,
                event -> event.call().called().identity().equals(id(1002))
                        ? Decision.GO_ON.change(event.call().toBuilder()
                                .called(Party.of(id(1003)))
                                .build())
                        : Decision.GO_ON);
        assertThat(rig.call(1001, 1002).radios()).containsExactlyInAnyOrder(1001, 1003);
        assertThat(visited).containsSequence("BIC", "CFU", "PPC");
    }
}
