package tetra.ss.bench.national;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tetra.ss.api.host.Downlink;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.cmce.Routeing;
import tetra.ss.codec.cmce.UFacility;
import tetra.ss.codec.cmce.UplinkExtras;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

/**
 * Radios that ask the four services in turn about themselves, at a fixed rate. Each question must be answered as often
 * as it is asked, to its own radio and with the bits of its first answer.
 */
final class Interrogators implements Downlink {
    static final int RADIOS = 2_500;

    private static final int REQUESTS_PER_SECOND = 10_000;
    private static final int SERVICES = 4;
    private static final int NONE = -1;

    private final List<Bits> questions = IntStream.range(0, RADIOS * SERVICES)
            .mapToObj(Interrogators::question)
            .toList();
    private final Map<Answer, Integer> questionOf = new ConcurrentHashMap<>();
    private final AtomicIntegerArray unanswered = new AtomicIntegerArray(questions.size());
    private volatile int beingLearnt = NONE;

    private record Answer(Tsi recipient, DFacility pdu) {}

    /** What became of the requests. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Tally(long sent, long lost, double[] micros) {}

    @Override
    public void send(Tsi recipient, DFacility pdu) {
        Answer answer = new Answer(recipient, pdu);
        if (beingLearnt != NONE && pdu.pdus().stream().noneMatch(SsPdu::isReject)) {
            questionOf.put(answer, beingLearnt);
        }
        Integer question = questionOf.get(answer);
        if (question != null) {
            unanswered.decrementAndGet(question);
        }
    }

    void learnAnswers(SupplementaryServices core) {
        for (int index = 0; index < questions.size(); index++) {
            beingLearnt = index;
            ask(core, index);
            core.idle().toCompletableFuture().join();
        }
        beingLearnt = NONE;
        Figures.check(takeLost() == 0, "not every service answers an interrogation");
    }

    Tally askUntil(Future<?> end, SupplementaryServices core) {
        DoubleStream.Builder micros = DoubleStream.builder();
        Arrivals arrivals = new Arrivals(REQUESTS_PER_SECOND);
        long sent = 0;
        for (; !end.isDone(); sent++) {
            long due = arrivals.next();
            ask(core, (int) (sent % questions.size())).thenRun(() -> {
                synchronized (micros) {
                    micros.add(Arrivals.microsSince(due));
                }
            });
        }
        core.idle().toCompletableFuture().join();
        synchronized (micros) {
            return new Tally(sent, takeLost(), micros.build().toArray());
        }
    }

    /** An answer given twice is as wrong as none. */
    private long takeLost() {
        return IntStream.range(0, questions.size())
                .mapToLong(question -> Math.abs(unanswered.getAndSet(question, 0)))
                .sum();
    }

    private CompletionStage<Void> ask(SupplementaryServices core, int index) {
        unanswered.incrementAndGet(index);
        return core.facility(Requester.trusted(Country.user(index % RADIOS)), questions.get(index));
    }

    /** Neighbouring questions go to different services, and each radio's four are far apart. */
    private static Bits question(int index) {
        int radio = index % RADIOS;
        int service = (radio + index / RADIOS) % SERVICES;
        BitWriter pdu = switch (service) {
            case 0 -> SsPdu.header(SsType.TPI, 9);
            case 1 -> SsPdu.header(SsType.AS, 7);
            case 2 -> SsPdu.header(SsType.AL, 5);
            default -> SsPdu.header(SsType.DL, 9);
        };
        new Ssi(Country.user(radio).ssi()).write(pdu.uint(1, 4));
        if (service == 1) {
            pdu.uint(0, 4);
        }
        return new UFacility(Routeing.SAME_SWMI, List.of(new SsPdu(pdu.end().toBits())), UplinkExtras.NONE).encode();
    }
}
