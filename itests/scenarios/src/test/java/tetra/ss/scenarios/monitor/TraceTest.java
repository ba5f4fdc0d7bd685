package tetra.ss.scenarios.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Party;
import tetra.ss.api.host.MobilityEvent;
import tetra.ss.api.operations.CallInfo;
import tetra.ss.api.operations.Measurements;
import tetra.ss.api.operations.ServiceInfo;
import tetra.ss.api.operations.Trace;
import tetra.ss.api.operations.TraceField;
import tetra.ss.api.operations.TraceMessage;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.RefusedException;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Wire;
import tetra.ss.tpi.Tpi;
import tetra.ss.tpi.api.ActivationRequest;
import tetra.ss.tpi.api.Delivery;

class TraceTest {
    /** TPI DEFINE for one party. */
    private static final String DEFINE = Wire.bits("000011 00111 0001", Wire.ssi(1001), Wire.latin1("Anna"), "0");

    private static final String UNKNOWN_SERVICE = "000100 00101 0";

    @RegisterExtension
    final Rig rig = new Rig();

    private final Watched lab = new Watched(rig);

    @Test
    void aRequestAndItsAnswerComeWithEachFieldsOffsetWidthAndMeaning() {
        Trace trace = lab.traceFor(1002);
        rig.ask(9001, DEFINE);

        List<TraceMessage> messages = Watched.take(trace);
        assertThat(messages)
                .extracting(
                        TraceMessage::number,
                        message -> message.from().name(),
                        message -> message.to().name(),
                        TraceMessage::title)
                .containsExactly(tuple(1L, "9001", "tpi", "TPI DEFINE"), tuple(2L, "tpi", "9001", "TPI DEFINE ACK"));
        assertThat(messages.get(0).bits()).isEqualTo(DEFINE);
        assertThat(messages.get(0).fields())
                .extracting(TraceField::offset, TraceField::width, TraceField::value, TraceField::meaning)
                .containsSubsequence(tuple(0, 6, "3", "TPI"), tuple(17, 24, "1001", ""), tuple(56, 32, "", "Anna"));
    }

    @Test
    void aCallShowsItsEventsWithWhatTheServicesAdd() {
        rig.ask(9001, DEFINE);
        Rig.await(lab.tpi.activate(
                Rig.DISPATCHER, Rig.ids(2001), ActivationRequest.both(Delivery.IDENTITY_NAME_AND_PRIORITY)));
        Trace trace = lab.traceFor(1002);
        rig.call(1001, 2001);
        rig.cease(1001);
        rig.talk(1002, DemandPriority.LOW);

        assertThat(Watched.arrows(trace))
                .containsSubsequence(
                        "1001>switch set up 1001 to 2001",
                        "switch>core offer 1001 to 2001",
                        "tpi>2001 TPI INFORM",
                        "1002>switch grant 1002");
        assertThat(Rig.await(lab.monitor.calls(Rig.user(1002))))
                .extracting(CallInfo::caller, CallInfo::called, CallInfo::talker)
                .containsExactly(tuple(Rig.id(1001), Rig.id(2001), Optional.of(Rig.id(1002))));
    }

    @Test
    void aFilterKeepsOneIdentitysMessagesAndACallThatBeganEarlierIsFollowed() {
        rig.call(1001, 1002);
        rig.call(1003, 1004);
        Trace trace = lab.monitor.trace(Rig.user(1002), List.of(IdentityRange.parse("1004", Rig.HOME)));
        rig.hangUp(1001);
        rig.hangUp(1003);
        rig.ask(1001, UNKNOWN_SERVICE);

        assertThat(Watched.take(trace)).singleElement().satisfies(message -> {
            assertThat(message.title()).startsWith("release");
            assertThat(message.identities()).contains(Rig.id(1003), Rig.id(1004));
        });
    }

    @Test
    void damagedAndUnknownPdusAndAFailingLayoutAreSaidToBeSo() {
        Trace trace = lab.traceFor(1002);
        rig.ask(1001, "000011 00111 0001 01 0000");
        rig.ask(1001, UNKNOWN_SERVICE);
        assertThat(Watched.arrows(trace))
                .contains(
                        "1001>tpi TPI DEFINE (malformed)",
                        "1001>core CF PDU type 5 (layout unknown)",
                        "core>1001 CF NOT SUPPORTED");

        PduLayouts failing = () -> {
            throw new IllegalStateException();
        };
        rig.core().installed().add(failing);
        rig.ask(9001, DEFINE);
        assertThat(Watched.arrows(trace)).hasSize(2).allMatch(arrow -> arrow.endsWith("(its layout failed)"));
    }

    @Test
    void aFullBufferDropsAndCountsAndWithheldMessagesTakeNoneOfItsRoom() {
        Trace trace = lab.traceFor(1002);
        Trace granted = lab.traceFor(9001);
        Bits secret = Bits.parse(Wire.uFacility("010100 11111 0"));
        for (int sent = 0; sent < Trace.CAPACITY + 3; sent++) {
            rig.core().mobility(new MobilityEvent(MobilityEvent.Kind.MOVED, Rig.id(1001)));
            // A reject is recorded, but never answered.
            rig.core().facility(Rig.user(1001), Bits.parse(Wire.uFacility("010100 00000 0")));
        }
        Rig.await(rig.core().facility(Rig.user(1002), secret));

        assertThat(Watched.take(trace)).hasSize(Trace.CAPACITY);
        assertThat(trace.dropped()).isEqualTo(3);
        assertThat(granted.dropped()).isEqualTo(3 + 3 + 2);
    }

    @Test
    void tracesAreLimitedInNumberAndOneThatNobodyReadsCloses() {
        List<Trace> open =
                Stream.generate(() -> lab.traceFor(1002)).limit(Trace.MAX_OPEN).toList();
        assertThatThrownBy(() -> lab.traceFor(1002))
                .isInstanceOf(RefusedException.class)
                .hasMessageContaining("16 traces");

        rig.advance(Duration.ofMinutes(6));
        Watched.take(open.get(0));
        rig.advance(Duration.ofMinutes(6));
        Trace later = lab.traceFor(1002);
        assertThat(open).filteredOn(Trace::isOpen).containsExactly(open.get(0));

        later.close();
        rig.ask(9001, DEFINE);
        assertThat(Watched.take(later)).isEmpty();
    }

    @Test
    void aWaitingReaderGetsTheNextMessage() throws Exception {
        Trace trace = lab.traceFor(1002);
        FutureTask<List<TraceMessage>> reading = new FutureTask<>(() -> trace.take(Duration.ofMinutes(1)));
        new Thread(reading).start();
        rig.ask(9001, "010100 01001 0001", Wire.ssi(1001), "0");
        rig.ask(9001, DEFINE);

        assertThat(reading.get(1, TimeUnit.MINUTES).get(0).title()).isEqualTo("TPI DEFINE");
    }

    @Test
    void requestsOfEveryServiceAreMeasuredByResult() {
        rig.ask(9001, DEFINE);
        rig.ask(1001, "000011 00111 0001 01 0000");
        rig.ask(1001, "000011 11111 0");
        rig.ask(1001, UNKNOWN_SERVICE);
        Rig.await(lab.tpi.interrogate(Rig.DISPATCHER, Rig.ids(1001)));
        rig.ask(9001, "010100 01001 0001", Wire.ssi(1001), "0");
        Rig.await(lab.al.invoke(Rig.DISPATCHER, Rig.id(1003), Optional.empty()));
        rig.call(1001, 1002);

        Measurements measured = lab.monitor.measurements();
        assertThat(measured.requests())
                .isEqualTo(Map.of(
                        "tpi",
                        Map.of("served", 2L, "invalid", 1L, "action_not_supported", 1L),
                        "al",
                        Map.of("served", 1L),
                        "dl",
                        Map.of("served", 1L),
                        "none",
                        Map.of("not_supported", 1L)));
        assertThat(measured.requests()).isUnmodifiable();
        assertThat(total(measured.requestLatency().get("tpi"))).isEqualTo(4);
        assertThat(total(measured.callLatency()))
                .as("set-up, offer and connection")
                .isEqualTo(3);
    }

    @Test
    void underLoadASampleOfTheCallEventsStandsForThemAll() {
        Call call = Call.builder(
                        77,
                        Party.of(Rig.id(1001)),
                        Party.of(Rig.id(1002)),
                        BasicService.speech(CommunicationType.INDIVIDUAL))
                .build();
        for (int batch = 0; batch < 50; batch++) {
            IntStream.range(0, 1_000)
                    .mapToObj(unused -> rig.core().decide(CallEvent.of(CallEvent.Kind.CEASE, call)))
                    .toList()
                    .forEach(Rig::await);
        }

        // Ten standard deviations either way.
        assertThat(total(lab.monitor.measurements().callLatency())).isBetween(25_000L, 75_000L);
    }

    @Test
    void heldRequestsAreCountedWhileTheirServiceIsAway() {
        rig.core().remove(lab.tpi);
        CompletionStage<Void> answered = rig.core().facility(Rig.DISPATCHER, Bits.parse(Wire.uFacility(DEFINE)));
        Awaitility.await().until(() -> lab.monitor.measurements().held() == 1);

        rig.core().add(new Tpi(rig.core()), "2.0.0");
        Rig.await(answered);
        assertThat(lab.monitor.measurements().held()).isZero();
        assertThat(lab.monitor.services())
                .extracting(ServiceInfo::name, ServiceInfo::version)
                .contains(tuple("tpi", Optional.of("2.0.0")));
    }

    private static long total(Measurements.Latency latency) {
        return latency.counts().stream().mapToLong(Long::longValue).sum();
    }
}
