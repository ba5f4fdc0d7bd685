package tetra.ss.bench.national;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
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
 * Radios that ask the four services in turn about themselves, at a fixed rate. An answer counts only if it has the same
 * bits as the first answer to that question.
 */
final class Interrogators implements Downlink {
    static final int RADIOS = 2_500;

    private static final int REQUESTS_PER_SECOND = 10_000;
    private static final int SERVICES = 4;

    private final List<Bits> questions = IntStream.range(0, RADIOS * SERVICES)
            .mapToObj(Interrogators::question)
            .toList();
    private final Map<Tsi, Set<DFacility>> known = new ConcurrentHashMap<>();
    private final AtomicLong rightAnswers = new AtomicLong();
    private volatile boolean learning = true;

    /** What became of the requests. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Tally(long sent, long lost, double[] micros) {}

    @Override
    public void send(Tsi recipient, DFacility pdu) {
        if (learning) {
            known.computeIfAbsent(recipient, radio -> ConcurrentHashMap.newKeySet())
                    .add(pdu);
        } else if (known.getOrDefault(recipient, Set.of()).contains(pdu)) {
            rightAnswers.incrementAndGet();
        }
    }

    void learnAnswers(SupplementaryServices core) {
        IntStream.range(0, questions.size()).forEach(index -> ask(core, index));
        core.idle().toCompletableFuture().join();
        learning = false;
        Figures.check(
                known.values().stream()
                                .flatMap(Set::stream)
                                .flatMap(answer -> answer.pdus().stream())
                                .filter(pdu -> !pdu.isReject())
                                .count()
                        == questions.size(),
                "not every service answers an interrogation");
    }

    Tally askUntil(Future<?> end, SupplementaryServices core) {
        DoubleStream.Builder micros = DoubleStream.builder();
        Arrivals arrivals = new Arrivals(REQUESTS_PER_SECOND);
        rightAnswers.set(0);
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
            // An answer given twice is as wrong as none.
            return new Tally(
                    sent, Math.abs(sent - rightAnswers.get()), micros.build().toArray());
        }
    }

    private CompletionStage<Void> ask(SupplementaryServices core, int index) {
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
            default -> SsPdu.header(SsType.DL, 7);
        };
        new Ssi(Country.user(radio).ssi()).write(pdu.uint(1, 4));
        if (service == 1) {
            pdu.uint(0, 4);
        }
        return new UFacility(Routeing.SAME_SWMI, List.of(new SsPdu(pdu.end().toBits())), UplinkExtras.NONE).encode();
    }
}
