package tetra.ss.al;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tetra.ss.al.api.AmbienceListening;
import tetra.ss.al.api.InterrogationResult;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Party;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.request.RefusedException;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;

/** No fault of the switch leaves a microphone open unseen. */
class SwitchFaultsTest {
    @RegisterExtension
    final Rig rig = new Rig();

    private final Al al = rig.install(new Al(rig.core(), Configs.of(AlConfig.class, Map.of())));

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aReleaseThatFailsIsRepeatedAndOnlyThenRecorded(boolean absent) {
        invoke();
        rig.callControl().throwAt("release");
        rig.callControl().setAbsent(absent);
        assertThat(rig.advance(Duration.ofMinutes(10)).all()).isEmpty();
        assertThat(rig.advance(Duration.ofDays(2)).all()).isEmpty();
        assertThat(ends()).isEmpty();
        assertCritical();

        rig.callControl().throwAt();
        rig.callControl().setAbsent(false);
        assertThat(rig.advance(Duration.ofSeconds(1)).typesBy(1001)).containsExactly("D-RELEASE");
        assertThat(ends())
                .singleElement()
                .asString()
                .matches("session 1, call 1, grant \\d+, lasted 1734\\d\\d\\.\\d+ s: time limit");
        assertThat(rig.core().problems()).isEmpty();
    }

    @Test
    void theCallsOwnEndSettlesAReleaseThatFailed() {
        invoke();
        rig.callControl().throwAt("release");
        assertThat(await(al.end(DISPATCHER, id(1001)))).isEqualTo(InterrogationResult.ANY_REASON);
        rig.revoke(9001, AmbienceListening.LISTEN);
        rig.hangUp(9001);
        assertThat(ends()).singleElement().asString().endsWith(": ended by 901-1-9001");
        assertThat(rig.core().problems()).isEmpty();
    }

    @Test
    void whatCoreCouldNotEndAsItStoppedItEndsAtItsNextStart() {
        invoke();
        // AL does not come back, and the new core would wait a real minute for it.
        rig.configure("holdMillis", 100);
        rig.callControl().throwAt("release");
        rig.replaceCore();
        assertThat(ends()).isEmpty();
        assertCritical();

        rig.callControl().throwAt();
        assertThat(rig.advance(Duration.ofSeconds(1)).typesBy(1001)).containsExactly("D-RELEASE");
        rig.replaceCore();
        assertThat(ends()).singleElement().asString().matches("session 1, call 1, grant .*: core stopped");
        assertThat(rig.core().problems()).isEmpty();
    }

    @Test
    void aSwitchThatHasRestartedKeepsItsNewCallOfTheSameNumber() {
        invoke();
        rig.callControl().setAbsent(true);
        rig.restart();
        assertThat(rig.call(1001, Setup.to(1002).emergency()).typesBy(1001)).contains("D-CONNECT");
        rig.callControl().setAbsent(false);
        assertThat(rig.advance(Duration.ofSeconds(1)).all()).isEmpty();
        assertThat(ends()).hasSize(1);
    }

    @Test
    void withTheCallTableFullNoCallIsPlaced() {
        BasicService speech = BasicService.speech(CommunicationType.INDIVIDUAL);
        for (int block = 1; block <= 20; block++) {
            for (int at = 0; at < 10_000; at++) {
                Call call = Call.builder(block * 10_000L + at, Party.of(id(1003)), Party.of(id(1004)), speech)
                        .build();
                rig.core().decide(CallEvent.of(CallEvent.Kind.INFO, call));
            }
            await(rig.core().idle());
        }
        assertThat(rig.core().problems())
                .extracting(Problem::cause)
                .singleElement()
                .asString()
                .contains("table of calls is full");
        Hearing heard = rig.observe(() -> assertThat(await(al.invoke(DISPATCHER, id(1001), Optional.empty())))
                .isEqualTo(InvocationResult.ANY_REASON));
        assertThat(heard.all()).isEmpty();
        assertThat(rig.audit()).extracting(AuditEvent::kind).containsExactly(AuditEvent.Kind.REFUSED);
        assertThat(rig.call(1001, 1002).typesBy(1001)).contains("D-CONNECT");
    }

    @Test
    void aCallThatWasReportedAsFailedDoesNotConnectLater() {
        rig.radio(1001).answerByItself(false);
        CompletionStage<InvocationResult> result = al.invoke(DISPATCHER, id(1001), Optional.empty());
        rig.lab().settle();
        assertThat(rig.advance(Duration.ofMinutes(2)).typesBy(1001)).containsExactly("D-RELEASE");
        assertThatThrownBy(() -> await(result)).isInstanceOf(RefusedException.class);
        assertThat(ends()).singleElement().asString().endsWith(": not connected in time");
    }

    private void invoke() {
        rig.observe(() -> assertThat(await(al.invoke(DISPATCHER, id(1001), Optional.empty())))
                .isEqualTo(InvocationResult.ACCEPTED));
    }

    private void assertCritical() {
        assertThat(rig.core().problems()).extracting(Problem::severity).containsExactly(Problem.Severity.CRITICAL);
        assertThat(await(rig.core().monitor().listening(DISPATCHER))).hasSize(1);
    }

    private List<String> ends() {
        return rig.audit().stream()
                .filter(event -> event.kind() == AuditEvent.Kind.ENDED)
                .map(AuditEvent::detail)
                .toList();
    }
}
