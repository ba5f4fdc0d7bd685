package tetra.ss.scenarios.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.id;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.al.Al;
import tetra.ss.al.AlConfig;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.as.As;
import tetra.ss.as.AsConfig;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.SiteId;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.api.Watch;
import tetra.ss.dl.api.WatchResult;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Trail;

/** The date jumps by ten years, either way, while hardly any time passes. */
class ClockJumpTest {
    private static final Duration DECADE = Duration.ofDays(3_653);
    private static final Requester MONITOR = Rig.user(9002);

    @RegisterExtension
    final Rig rig = new Rig();

    private final Al al = rig.install(new Al(rig.core(), Configs.of(AlConfig.class, Map.of("provisionalPdus", true))));
    private final Dl dl = rig.install(new Dl(rig.core(), Configs.of(DlConfig.class, Map.of("provisionalPdus", true))));

    @Test
    void aJumpPastAGrantsEndStopsItsListeningWithinASecondAndAJumpBackDoesNotResumeIt() {
        monitorForADay();

        rig.clock().jump(DECADE);
        assertThat(Rig.await(dl.activate(MONITOR, List.of(id(1003)), Watch.EVERYTHING)))
                .extracting(WatchResult::outcome)
                .containsExactly(Outcome.NOT_AUTHORIZED);
        rig.advance(Duration.ofSeconds(1));
        assertThat(rig.audit())
                .extracting(AuditEvent::detail)
                .anyMatch(detail -> detail.matches("session 1, call 1, .*: grant withdrawn"));
        assertThat(rig.cease(1001).radios()).containsOnly(1001, 1002);

        rig.clock().jump(DECADE.negated());
        rig.hangUp(1001);
        assertThat(rig.call(1001, 1002).radios()).containsOnly(1001, 1002);
    }

    @Test
    void aJumpBackKeepsAGrantUntilItsDateComes() {
        monitorForADay();

        rig.clock().jump(DECADE.negated());
        assertThat(rig.advance(Duration.ofDays(2)).all()).isEmpty();

        assertThat(rig.advance(DECADE).typesBy(9002)).contains("D-RELEASE");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, -1})
    void ambienceListeningKeepsItsTimeLimit(int direction) {
        assertThat(Rig.await(al.invoke(DISPATCHER, id(1001), Optional.empty()))).isEqualTo(InvocationResult.ACCEPTED);

        rig.clock().jump(DECADE.multipliedBy(direction));

        assertThat(rig.advance(Duration.ofSeconds(400)).all()).isEmpty();
        assertThat(rig.advance(Duration.ofSeconds(200)).typesBy(1001)).containsExactly("D-RELEASE");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, -1})
    void aServicesTimerKeepsItsLength(int direction) {
        Rig.await(dl.activate(
                DISPATCHER,
                List.of(id(1001)),
                new Watch(Set.of(Traffic.SPEECH), Watch.Calls.ALL, Watch.Joining.ON_ACCEPTING, 200)));
        rig.call(1001, 1002);

        rig.clock().jump(DECADE.multipliedBy(direction));

        rig.advance(Duration.ofSeconds(100));
        assertThat(Rig.await(dl.calls(DISPATCHER))).hasSize(1);
        rig.advance(Duration.ofSeconds(100));
        assertThat(Rig.await(dl.calls(DISPATCHER))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, -1})
    void anAreaInvokedForTheNextCallWaitsThirtySeconds(int direction) {
        As as = rig.install(new As(rig.core(), rig.lab().sites(), Configs.of(AsConfig.class, Map.of())));
        Rig.await(as.define(
                DISPATCHER,
                List.of(id(1001)),
                Map.of(1, Definition.of(new Area.SiteList(List.of(new SiteId(Optional.empty(), 1))))),
                Assignment.NONE));
        rig.clock().step(Duration.ZERO);

        for (int seconds : List.of(29, 31)) {
            Rig.await(as.invoke(Rig.user(1001), id(2001), 1));
            rig.clock().jump(DECADE.multipliedBy(direction));
            rig.clock().step(Duration.ofSeconds(seconds));

            assertThat(rig.call(1001, 2001).radios().contains(1004))
                    .as("outside the area, after %d s", seconds)
                    .isEqualTo(seconds > 30);
            rig.hangUp(1001);
        }
    }

    @Test
    void theTrailKeepsItsOrderAndItsSealsAndShowsTheJumps() throws IOException {
        for (Duration jump : List.of(DECADE, DECADE.multipliedBy(-7), DECADE.multipliedBy(6))) {
            rig.clock().jump(jump);
            rig.grant(9002, DiscreetListening.LISTEN, "1001");
        }
        rig.restart();
        rig.grant(9002, DiscreetListening.LISTEN, "1002");

        List<AuditRecord> records = Trail.verified(rig.store(), rig.folder().resolve("audit.key"));
        List<Instant> times = records.subList(records.size() - 4, records.size()).stream()
                .map(AuditRecord::time)
                .toList();
        assertThat(times)
                .extracting(
                        time -> Math.round(Duration.between(times.get(3), time).toDays() / 365.3))
                .containsExactly(10L, -60L, 0L, 0L);
    }

    private void monitorForADay() {
        Rig.await(rig.core()
                .grants()
                .grant(
                        id(9001),
                        id(9002),
                        DiscreetListening.LISTEN,
                        IdentityRange.allOf(Rig.HOME),
                        Optional.of(rig.clock().now().plus(Duration.ofDays(1)))));
        Rig.await(dl.activate(MONITOR, List.of(id(1001)), Watch.EVERYTHING));
        assertThat(rig.call(1001, 1002).typesBy(9002)).contains("D-SETUP");
    }
}
