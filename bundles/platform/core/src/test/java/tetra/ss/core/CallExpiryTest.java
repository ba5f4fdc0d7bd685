package tetra.ss.core;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Party;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Rig;

/** No call stays in core for ever, and none comes back. */
class CallExpiryTest {
    private static final Call LOST = Call.builder(
                    77, Party.of(id(1003)), Party.of(id(1004)), BasicService.speech(CommunicationType.INDIVIDUAL))
            .build();

    @RegisterExtension
    final Rig rig = new Rig();

    private final Probe probe = rig.install(new Probe("tpi", SsType.TPI));

    @Test
    void aCallThatTheSwitchNoLongerHasIsReleasedForTheServices() {
        rig.call(1001, 1002);
        decide(CallEvent.Kind.CONNECT);
        rig.advance(Duration.ofMinutes(9));
        assertThat(connected()).containsExactly(1L, 77L);

        probe.seen.clear();
        rig.advance(Duration.ofMinutes(2));
        assertThat(probe.seen).containsExactly("RELEASE of call 77");
        rig.advance(Duration.ofDays(3));
        assertThat(connected()).containsExactly(1L);
        assertThat(rig.counter("calls.expired")).isOne();
    }

    @Test
    void whereTheSwitchCannotBeAskedItTakesADayAndTheNextEventCorrectsIt() {
        rig.callControl().setAbsent(true);
        decide(CallEvent.Kind.CONNECT);
        rig.advance(Duration.ofHours(23));
        assertThat(connected()).containsExactly(77L);
        rig.advance(Duration.ofHours(2));
        assertThat(connected()).isEmpty();
        decide(CallEvent.Kind.GRANT);
        assertThat(connected()).containsExactly(77L);
    }

    @ParameterizedTest
    @EnumSource(names = "SET_UP", mode = EnumSource.Mode.EXCLUDE)
    void anEventAfterTheReleaseReachesNoServiceAndBringsNothingBack(CallEvent.Kind late) {
        decide(CallEvent.Kind.CONNECT);
        decide(CallEvent.Kind.RELEASE);
        probe.seen.clear();
        decide(late);
        assertThat(probe.seen).isEmpty();
        assertThat(connected()).isEmpty();
    }

    @Test
    void aSetUpBeginsANewCallUnderAnOldNumber() {
        decide(CallEvent.Kind.RELEASE);
        decide(CallEvent.Kind.SET_UP);
        decide(CallEvent.Kind.CONNECT);
        assertThat(connected()).containsExactly(77L);
    }

    private void decide(CallEvent.Kind kind) {
        await(rig.core().decide(CallEvent.of(kind, LOST)));
    }

    private List<Long> connected() {
        return await(rig.core().monitor().calls(DISPATCHER)).stream()
                .map(call -> call.id().orElseThrow())
                .toList();
    }
}
