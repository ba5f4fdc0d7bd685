package tetra.ss.bench.national;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Function;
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
 * Radios that ask the services in turn about themselves, at a fixed rate. Each question must be answered as often
 * as it is asked, to its own radio and with the bits of its first answer.
 */
final class Interrogators implements Downlink {
    static final int RADIOS = 2_500;

    private static final int REQUESTS_PER_SECOND = 10_000;
    private static final int NONE = -1;

    /** Each service's INTERROGATE. CI, CW and DGNA take none from a radio. */
    private static final List<Function<Ssi, BitWriter>> REQUESTS = List.of(
            radio -> listing(SsType.AL, 5, radio),
            radio -> addressing(SsPdu.header(SsType.AS, 9), radio).uint(1, 4).uint(1, 8),
            radio -> listingFlagged(SsType.BIC, 11, radio).uint(1, 2),
            radio -> listingFlagged(SsType.BOC, 11, radio).uint(1, 2),
            radio -> addressing(SsPdu.header(SsType.CAD, 11), radio),
            radio -> SsPdu.header(SsType.CF, 23).flag(false),
            radio -> listing(SsType.DL, 9, radio),
            radio -> SsPdu.header(SsType.HOLD, 5),
            radio -> listingFlagged(SsType.PC, 13, radio),
            radio -> listingFlagged(SsType.PPC, 13, radio),
            radio -> addressing(SsPdu.header(SsType.SNA, 9), radio).uint(1, 4).uint(1, 8),
            radio -> listing(SsType.TPI, 9, radio));

    private final List<Bits> questions = IntStream.range(0, RADIOS * REQUESTS.size())
            .mapToObj(Interrogators::question)
            .toList();
    private final Map<Answer, Integer> questionOf = new ConcurrentHashMap<>();
    private final AtomicIntegerArray unanswered = new AtomicIntegerArray(questions.size());

    /** The round in which each radio asks one question for the first time. */
    private volatile int beingLearnt = NONE;

    private record Answer(Tsi recipient, DFacility pdu) {}

    /** What became of the requests. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Tally(long sent, long lost, double[] micros) {}

    @Override
    public void send(Tsi recipient, DFacility pdu) {
        Answer answer = new Answer(recipient, pdu);
        int radio = recipient.ssi() - Country.user(0).ssi();
        if (beingLearnt != NONE && radio < RADIOS && pdu.pdus().stream().noneMatch(SsPdu::isReject)) {
            questionOf.put(answer, beingLearnt * RADIOS + radio);
        }
        Integer question = questionOf.get(answer);
        if (question != null) {
            unanswered.decrementAndGet(question);
        }
    }

    void learnAnswers(SupplementaryServices core) {
        for (int round = 0; round < REQUESTS.size(); round++) {
            beingLearnt = round;
            IntStream.range(round * RADIOS, (round + 1) * RADIOS)
                    .mapToObj(index -> ask(core, index).toCompletableFuture())
                    .toList()
                    .forEach(CompletableFuture::join);
        }
        beingLearnt = NONE;
        for (int index = 0; index < questions.size(); index++) {
            Figures.check(unanswered.get(index) == 0, "request " + serviceOf(index) + " is not answered");
        }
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

    /** Neighbouring questions go to different services, and each radio's own are far apart. */
    private static int serviceOf(int index) {
        return (index % RADIOS + index / RADIOS) % REQUESTS.size();
    }

    private static Bits question(int index) {
        BitWriter pdu = REQUESTS.get(serviceOf(index))
                .apply(new Ssi(Country.user(index % RADIOS).ssi()));
        return new UFacility(Routeing.SAME_SWMI, List.of(new SsPdu(pdu.end().toBits())), UplinkExtras.NONE).encode();
    }

    private static BitWriter addressing(BitWriter pdu, Ssi radio) {
        radio.write(pdu);
        return pdu;
    }

    private static BitWriter listing(SsType service, int type, Ssi radio) {
        return addressing(SsPdu.header(service, type).uint(1, 4), radio);
    }

    private static BitWriter listingFlagged(SsType service, int type, Ssi radio) {
        BitWriter pdu = SsPdu.header(service, type).uint(1, 4);
        radio.writeFlagged(pdu);
        return pdu;
    }
}
