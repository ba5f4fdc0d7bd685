package tetra.ss.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static tetra.ss.rig.Rig.await;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Rig.user;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Place;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Descriptor;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.DRelease;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;

/** Every PDU that rides on a rejected call is answered. */
class RejectedCallTest {
    private static final String TPI_PDU = "000011 00101 0";
    private static final Decision REJECT = Decision.GO_ON.reject(DisconnectCause.SS_SPECIFIC);

    @RegisterExtension
    final Rig rig = new Rig();

    private final Probe barring = rig.install(new Probe("barring", SsType.BOC, Place.OUTGOING_BOC));
    private final Probe later = rig.install(new Probe("tpi", SsType.TPI));

    @Test
    void anInvocationGetsItsServicesRefusalAndIsNotActedOn() {
        barring.atPlace = (place, event) -> REJECT;
        later.action = Action.INVOCATION;
        Hearing heard = rig.call(1001, Setup.to(1002).carrying(TPI_PDU).carrying(TPI_PDU));
        String refusal = Probe.refusal(SsType.TPI, Refusal.FAILED);
        assertThat(Hearing.ssIn(heard.one(1001, DRelease.class))).containsExactly(refusal, refusal);
        assertThat(later.seen).doesNotContain("invoked");
    }

    @Test
    void aRequestIsServedAllTheSame() {
        barring.atPlace = (place, event) -> REJECT;
        assertThat(rig.call(1001, Setup.to(1002).carrying(TPI_PDU)).ssBy(1001)).containsExactly(Wire.bits(TPI_PDU));
    }

    @Test
    void soIsOneBesideAnInvocationOfAmbienceListeningThatIsAbsent() {
        assertThat(rig.call(1001, Setup.to(1002).carrying("010101 00111 0").carrying(TPI_PDU))
                        .ssBy(1001))
                .containsExactlyInAnyOrder(SsPdu.notSupported(SsType.AL).bits().toString(), Wire.bits(TPI_PDU));
    }

    @Test
    void anAttemptToListenIsRecordedAboutTheCalledUserThoughItsServiceIsAbsentOrUnlicensed() {
        rig.call(9001, Setup.to(1002).carrying("010101 00111 0"));
        rig.install(new Probe(Descriptor.of("al", SsType.AL).with(Descriptor.Trait.CONFIDENTIAL)));
        rig.license("al", false);
        rig.call(9001, Setup.to(1003).carrying("010101 00111 0"));

        assertThat(rig.audit())
                .extracting(AuditEvent::actor, event -> event.target().first(), AuditEvent::detail)
                .containsExactly(tuple(id(9001), 1002, "service not available"), tuple(id(9001), 1003, "not licensed"));
    }

    @Test
    void theCalledUserIsAnsweredThoughTheirConnectIsRejected() {
        barring.onEvent = event -> event.kind() == CallEvent.Kind.CONNECT ? REJECT : Decision.GO_ON;
        later.action = Action.INVOCATION;
        BasicService speech = BasicService.speech(CommunicationType.INDIVIDUAL);
        CallEvent connect = CallEvent.of(
                        CallEvent.Kind.CONNECT,
                        Call.builder(7, Party.of(id(1001)), Party.of(id(1002)), speech)
                                .build())
                .by(
                        user(1002),
                        List.of(new UplinkFacility(Routeing.SAME_SWMI, new SsPdu(Bits.parse(Wire.bits(TPI_PDU))))));
        assertThat(rig.observe(() -> await(rig.core().decide(connect))).ssBy(1002))
                .containsExactly(Probe.refusal(SsType.TPI, Refusal.FAILED));
    }
}
