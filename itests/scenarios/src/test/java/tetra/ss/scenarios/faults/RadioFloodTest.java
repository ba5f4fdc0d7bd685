package tetra.ss.scenarios.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.rig.Rig.DISPATCHER;
import static tetra.ss.rig.Rig.id;
import static tetra.ss.rig.Wire.bits;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.al.Al;
import tetra.ss.al.AlConfig;
import tetra.ss.al.api.InvocationResult;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.codec.bits.Bits;
import tetra.ss.core.run.RateLimit;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.dl.api.Watch;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Hearing;
import tetra.ss.rig.Rig;
import tetra.ss.rig.Setup;
import tetra.ss.rig.Wire;
import tetra.ss.tpi.Tpi;

/** One radio sends ten times what it may, on a clock that moves only when it is told to. */
class RadioFloodTest {
    private static final int LIMIT = 10;
    private static final int BURST = 100;
    private static final String ABOUT_1001 = bits("0001", Wire.ssi(1001));
    private static final String INTERROGATE = bits("000011 01001", ABOUT_1001, "0");
    private static final String AL_INVOKE = bits("010101 00111 0");
    private static final Pattern TALLY = Pattern.compile("flood: (\\d+) more refusals.*");

    @RegisterExtension
    final Rig rig = new Rig();

    private final Al al = rig.install(new Al(rig.core(), Configs.of(AlConfig.class, Map.of("provisionalPdus", true))));
    private final Dl dl = rig.install(new Dl(rig.core(), Configs.of(DlConfig.class, Map.of("provisionalPdus", true))));
    private List<String> served;

    @BeforeEach
    void limitRadios() {
        rig.install(new Tpi(rig.core()));
        served = rig.ask(9001, INTERROGATE);
        rig.clock().step(Duration.ZERO);
        rig.configure("radioRequestsPerSecond", LIMIT);
    }

    @Test
    void theFlooderGetsItsRateAndAnAnswerToEachRequestWhileOthersLoseNothing() {
        List<String> othersAnswer = rig.ask(1002, INTERROGATE);
        List<String> answers = new ArrayList<>();
        for (int tenth = 0; tenth < 300; tenth++) {
            Hearing heard = rig.observe(() -> {
                flood(9001, LIMIT, INTERROGATE);
                flood(1002, 1, INTERROGATE);
            });
            assertThat(heard.ssBy(1002)).isEqualTo(othersAnswer);
            answers.addAll(heard.ssBy(9001));
            rig.clock().step(Duration.ofMillis(100));
        }

        assertThat(answers).hasSize(3_000);
        assertThat(answers).filteredOn(served::contains).hasSize(BURST + 299);
        assertThat(rig.counter("refused.rate")).isEqualTo(3_000 - BURST - 299);
    }

    @Test
    void aRadioOverItsLimitStillCallsInvokesAndAsksInAnEmergency() {
        exhaust(9001);

        Hearing ordinary = rig.call(9001, Setup.to(1002).carrying(INTERROGATE));
        assertThat(ordinary.typesBy(9001)).contains("D-CONNECT");
        assertThat(ordinary.ssBy(9001)).hasSize(1).isNotEqualTo(served);
        rig.hangUp(9001);

        Hearing emergency = rig.call(9001, Setup.to(1002).emergency().carrying(INTERROGATE));
        assertThat(emergency.typesBy(9001)).contains("D-CONNECT");
        assertThat(emergency.ssBy(9001)).isEqualTo(served);
        rig.hangUp(9001);

        assertThat(rig.call(9001, Setup.to(1001).carrying(AL_INVOKE)).typesBy(9001))
                .contains("D-CONNECT");
        assertThat(rig.hangUp(9001).typesBy(1001)).contains("D-RELEASE");
    }

    @Test
    void aRadioOverItsLimitStillEndsAWatch() {
        Rig.await(dl.activate(DISPATCHER, List.of(id(1001)), Watch.EVERYTHING));
        assertThat(rig.call(1001, 1002).typesBy(9001)).contains("D-SETUP");
        exhaust(9001);

        Hearing heard = rig.uplink(9001, Wire.uFacility(bits("010100 00101", ABOUT_1001, "11 0 0")));

        assertThat(heard.typesBy(9001)).contains("D-RELEASE");
        rig.hangUp(1001);
        assertThat(rig.call(1001, 1002).radios()).doesNotContain(9001);
    }

    @Test
    void requestsForAnotherNetworkCountToo() {
        exhaust(9001);
        long refused = rig.counter("refused.rate");
        String abroad = "11" + Wire.n(901, 10) + Wire.n(2, 14);

        assertThat(rig.uplink(9001, Wire.routedFacility(abroad, INTERROGATE, "000100 00101 0"))
                        .ssBy(9001))
                .hasSize(2)
                .endsWith(bits("000100 00010 0"));
        assertThat(rig.counter("refused.rate")).isEqualTo(refused + 2);
    }

    @Test
    void aFloodOfRefusedListeningTakesFewRecordsAndEachAttemptIsInOne() {
        for (int second = 0; second < 30; second++) {
            rig.observe(() -> flood(1003, 10 * LIMIT, bits("010101 00101", ABOUT_1001, "0")));
            rig.clock().step(Duration.ofSeconds(1));
        }
        rig.call(1002, Setup.to(1001).carrying(AL_INVOKE));
        assertThat(Rig.await(al.invoke(DISPATCHER, id(1001), Optional.empty()))).isEqualTo(InvocationResult.ACCEPTED);
        rig.restart();

        List<AuditEvent> flooder = refusals(event -> event.actor().equals(id(1003)));
        assertThat(attemptsIn(flooder)).isEqualTo(3_000);
        assertThat(flooder)
                .hasSize(200 + 29 + 3)
                .allMatch(event -> event.target().contains(id(1001)));
        assertThat(refusals(event -> event.actor().equals(id(1002))))
                .extracting(AuditEvent::detail)
                .containsExactly("not authorized");
    }

    @Test
    void refusalsOfManyRadiosBehindAStalledDiskLeaveRoomForListening() {
        int radios = 120_000;
        rig.configure("radioRequestsPerSecond", 0);
        rig.store().stall();
        for (int first = 0; first < radios; first += 10_000) {
            IntStream.range(first, first + 10_000)
                    .mapToObj(at -> al.end(Rig.user(100_000 + at), id(1001)))
                    .toList()
                    .forEach(Rig::await);
        }
        CompletionStage<InvocationResult> listening = al.invoke(DISPATCHER, id(1001), Optional.empty());
        Rig.await(al.end(Rig.user(1002), id(1001)));
        rig.store().resume();

        assertThat(Rig.await(listening)).isEqualTo(InvocationResult.ACCEPTED);
        rig.clock().step(Duration.ofSeconds(10));
        List<AuditEvent> records = refusals(event -> true);
        assertThat(attemptsIn(records)).isEqualTo(radios + 1);
        assertThat(records).hasSizeLessThan(52_000);
        assertThat(rig.counter("audit.refused")).isZero();
    }

    @Test
    void aMillionRadiosTakeBoundedMemoryAndDoNotFreeTheFlooder() {
        RateLimit limit = new RateLimit(rig.clock());
        int flooderServed = 0;
        for (int radio = 1; radio <= 1_000_000; radio++) {
            assertThat(limit.take(radio, LIMIT, BURST)).isTrue();
            flooderServed += radio % 1_000 == 0 && limit.take(0, LIMIT, BURST) ? 1 : 0;
        }
        assertThat(flooderServed).isEqualTo(BURST);
        assertThat(limit.size()).isEqualTo(50_000);

        rig.clock().step(Duration.ofSeconds(10));
        assertThat(limit.take(0, LIMIT, BURST)).isTrue();
        assertThat(limit.size()).isOne();
    }

    private void flood(int ssi, int requests, String ssPdu) {
        Bits pdu = Bits.parse(Wire.uFacility(ssPdu));
        IntStream.range(0, requests).forEach(unused -> rig.radio(ssi).send(pdu));
    }

    private void exhaust(int ssi) {
        rig.observe(() -> flood(ssi, BURST + 1, INTERROGATE));
        assertThat(rig.counter("refused.rate")).isOne();
    }

    private List<AuditEvent> refusals(Predicate<AuditEvent> wanted) {
        return rig.audit().stream()
                .filter(event -> event.kind() == AuditEvent.Kind.REFUSED)
                .filter(wanted)
                .toList();
    }

    private static long attemptsIn(List<AuditEvent> records) {
        return records.stream()
                .map(event -> TALLY.matcher(event.detail()))
                .mapToLong(tally -> tally.matches() ? Long.parseLong(tally.group(1)) : 1)
                .sum();
    }
}
