package tetra.ss.bench;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/**
 * APDUs a second over our SIP link, against INFO requests a second over JAIN-SIP. Each stack talks to itself in one
 * dialog. Both get the same body from the same thread with the same number unanswered, in rounds that alternate.
 */
final class SipSuite implements Suite {
    private static final int WINDOW = 64;
    private static final int FIRST_ONE_BY_ONE = 10;

    /** A ROSE Invoke as long as that of a TPI INTERROGATE. Neither stack looks into it. */
    private static final byte[] BODY = HexFormat.of()
            .parseHex("a127020412345678060504008308003018800101810101" + "8210d0001f4f0a00022150348a0011340000");

    /** Keeps a pair's window full, and counts only what arrived whole and was answered with 200. */
    private static final class Meter implements SipPair.Listener {
        private final Semaphore room = new Semaphore(WINDOW);
        private final AtomicLong received = new AtomicLong();
        private final AtomicLong answered = new AtomicLong();
        private long sent;

        @Override
        public void received(byte[] body) {
            received.addAndGet(Arrays.equals(body, BODY) ? 1 : 0);
        }

        @Override
        public void answered(boolean ok) {
            answered.addAndGet(ok ? 1 : 0);
            room.release();
        }

        /** JAIN-SIP may replace its socket as a dialog begins, and loses whatever is then under way behind the first. */
        void begin(SipPair pair) throws Exception {
            for (; sent < FIRST_ONE_BY_ONE; sent++) {
                awaitRoom(WINDOW);
                room.release(WINDOW - 1);
                pair.send(BODY);
            }
            awaitRoom(WINDOW);
            room.release(WINDOW);
        }

        double perSecond(SipPair pair, int millis) throws Exception {
            long before = sent;
            long start = System.nanoTime();
            while (System.nanoTime() - start < TimeUnit.MILLISECONDS.toNanos(millis)) {
                awaitRoom(1);
                pair.send(BODY);
                sent++;
            }
            // The last responses are not timed, since Nagle's algorithm may hold JAIN-SIP's back.
            double rate = (answered.get() - before) * 1e9 / (System.nanoTime() - start);
            awaitRoom(WINDOW);
            room.release(WINDOW);
            if (received.get() != sent || answered.get() != sent) {
                throw new IllegalStateException(
                        "of " + sent + " requests, " + received + " arrived and " + answered + " got 200");
            }
            return rate;
        }

        private void awaitRoom(int requests) throws InterruptedException, TimeoutException {
            if (!room.tryAcquire(requests, 1, TimeUnit.MINUTES)) {
                throw new TimeoutException("no response for a minute");
            }
        }
    }

    @Override
    public Map<String, Double> measure(boolean quick) throws Exception {
        System.err.println("measuring the SIP link against JAIN-SIP");
        int warmUps = quick ? 4 : 20;
        int rounds = quick ? 5 : 21;
        double[] ours = new double[rounds];
        double[] theirs = new double[rounds];
        Meter linkMeter = new Meter();
        Meter jainMeter = new Meter();
        try (SipPair link = new SipLinkPair(linkMeter);
                SipPair jain = new JainSipPair(jainMeter)) {
            linkMeter.begin(link);
            jainMeter.begin(jain);
            for (int round = -warmUps; round < rounds; round++) {
                // JAIN-SIP has far more code to compile, so it gets the longer warm-up.
                ours[Math.max(round, 0)] = linkMeter.perSecond(link, 500);
                theirs[Math.max(round, 0)] = jainMeter.perSecond(jain, round < 0 ? 1_800 : 500);
            }
        }
        double[] ratios = IntStream.range(0, rounds)
                .mapToDouble(round -> ours[round] / theirs[round])
                .sorted()
                .toArray();
        Arrays.sort(ours);
        Arrays.sort(theirs);
        Map<String, Double> figures = new LinkedHashMap<>();
        figures.put("sipApdusPerSecond", ours[rounds / 2]);
        figures.put("jainSipInfosPerSecond", theirs[rounds / 2]);
        figures.put("sipVersusJainSip", ratios[rounds / 2]);
        figures.put("sipVersusJainSipLowest", ratios[0]);
        figures.put("sipVersusJainSipHighest", ratios[rounds - 1]);
        return figures;
    }
}
