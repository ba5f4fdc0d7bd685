package tetra.ss.al;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.user;

import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.al.api.AmbienceListening;
import tetra.ss.al.pdu.Dialect;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

/** The trail names everyone in a listening call, and nobody else. */
class AlRecordsTest {
    @RegisterExtension
    final Rig rig = new Rig("user 9003 site 1");

    private final Al al = rig.install(new Al(rig.core(), Configs.of(AlConfig.class, Map.of("dialect", Dialect.DRAFT))));

    @Test
    void theAddressOfASetUpThatNamesAnotherUserIsNotRecordedAsHeard() {
        rig.call(9001, Setup.to(1002).carrying(Wire.bits("000001 0101", Wire.ssi(1001), "0")));
        rig.hangUp(9001);

        assertThat(rig.audit())
                .extracting(AuditEvent::kind, event -> event.target().first())
                .containsExactly(tuple(AuditEvent.Kind.STARTED, 1001), tuple(AuditEvent.Kind.ENDED, 1001));
    }

    @Test
    void aSecondListenerWhomAnotherDispatcherAddsIsFoundUnderBothPartiesOfTheCall() {
        rig.grant(9003, AmbienceListening.LISTEN, "1001");
        await(al.invoke(DISPATCHER, id(1001), Optional.empty()));
        await(al.addListener(user(9003), id(1001), id(9002)));
        assertThat(await(rig.core().monitor().listening(DISPATCHER)))
                .extracting(session -> session.access().target())
                .containsExactly(id(1001), id(1001));
        rig.hangUp(9001);

        assertThat(rig.audit())
                .filteredOn(event -> event.holder().equals(id(9002)))
                .extracting(event -> event.kind() + " " + event.target().first())
                .containsExactly("STARTED 1001", "STARTED 9001", "ENDED 1001", "ENDED 9001");
    }

    @Test
    void theEndTellsThatTheMicrophoneNeverOpened() {
        rig.radio(1001).answerByItself(false);
        rig.call(9001, Setup.to(1001).carrying(Wire.bits("000001 0101", Wire.ssi(1001), "0")));
        rig.hangUp(9001);

        assertThat(rig.audit())
                .last()
                .extracting(AuditEvent::detail)
                .asString()
                .endsWith(": call released before it connected");
    }
}
