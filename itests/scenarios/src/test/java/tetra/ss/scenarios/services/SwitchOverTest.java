package tetra.ss.scenarios.services;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.ids;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.al.Al;
import tetra.ss.al.AlConfig;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Party;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.dl.api.Watch;
import tetra.ss.rig.Configs;
import tetra.ss.rig.DirectHandover;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;

/** The switch keeps its calls, and a core that knows nothing of them takes over. */
class SwitchOverTest {
    private static final String NO_SESSION = "the switch reported listening that this core has no session for";

    @RegisterExtension
    final Rig rig = new Rig();

    private Al al = install();

    @Test
    void anAmbienceListeningCallAndItsSecondListenerEndOnRecord() {
        rig.observe(() -> await(al.invoke(DISPATCHER, id(1001), Optional.of(id(9002)))));

        Hearing heard = switchOver();

        assertThat(List.of(1001, 9001, 9002))
                .allMatch(radio -> heard.typesBy(radio).equals(List.of("D-RELEASE")));
        assertThat(discovered())
                .extracting(event -> event.permission() + " " + event.holder().ssi() + " "
                        + event.target().first())
                .contains("al.listen 9001 1001", "al.second-listener 9002 1001");
    }

    @Test
    void anEndThatTheSwitchRefusesIsRepeatedAndOnlyThenRecorded() {
        rig.observe(() -> await(al.invoke(DISPATCHER, id(1001), Optional.empty())));
        rig.callControl().throwAt("release");

        assertThat(switchOver().all()).isEmpty();

        assertThat(discovered()).isEmpty();
        assertThat(rig.core().problems()).anyMatch(problem -> problem.cause().contains("must end goes on"));
        rig.callControl().throwAt();
        assertThat(rig.advance(Duration.ofSeconds(1)).typesBy(1001)).containsExactly("D-RELEASE");
        assertThat(discovered()).hasSize(1);
    }

    @Test
    void aMonitorIsDetachedOnRecordAndJoinedAgainByTheWatchUnnoticed() {
        Dl dl = rig.install(new Dl(rig.core(), Configs.of(DlConfig.class, Map.of())));
        await(dl.activate(DISPATCHER, ids(1001), Watch.EVERYTHING));
        rig.call(1001, 1002);

        Hearing heard = switchOver();

        assertThat(heard.radios()).containsExactly(9001);
        assertThat(heard.typesBy(9001)).containsSubsequence("D-RELEASE", "D-SETUP");
        assertThat(discovered()).extracting(event -> event.target().first()).containsExactlyInAnyOrder(1001, 1002);
        assertThat(rig.audit()).last().extracting(AuditEvent::kind).isEqualTo(AuditEvent.Kind.STARTED);
        assertThat(rig.observe(rig.lab().first()::reportCalls).all()).isEmpty();
    }

    @Test
    void aCallThatTheSwitchNoLongerHasIsForgottenAndItsNumberIsFree() {
        rig.observe(() -> await(al.invoke(DISPATCHER, id(1001), Optional.empty())));

        await(rig.core().takeOver(List.of()));

        assertThat(rig.audit())
                .last()
                .extracting(AuditEvent::detail)
                .asString()
                .endsWith("the switch no longer has the call");
        Call next = Call.builder(
                        1, Party.of(id(1003)), Party.of(id(1004)), BasicService.speech(CommunicationType.INDIVIDUAL))
                .build();
        assertThat(await(rig.core().decide(CallEvent.of(CallEvent.Kind.SET_UP, next)))
                        .rejection())
                .isEmpty();
    }

    /** The old core's state is dropped, as a dead machine's is. */
    private Hearing switchOver() {
        rig.core().handOver(new DirectHandover());
        rig.takeOverFrom(new DirectHandover());
        al = install();
        rig.lab().connect(rig.core());
        return rig.observe(rig.lab().first()::reportCalls);
    }

    private Al install() {
        rig.core().add(new Dl(rig.core(), Configs.of(DlConfig.class, Map.of())));
        return rig.install(new Al(rig.core(), Configs.of(AlConfig.class, Map.of())));
    }

    private List<AuditEvent> discovered() {
        return rig.audit().stream()
                .filter(event ->
                        event.kind() == AuditEvent.Kind.ENDED && event.detail().endsWith(NO_SESSION))
                .toList();
    }
}
