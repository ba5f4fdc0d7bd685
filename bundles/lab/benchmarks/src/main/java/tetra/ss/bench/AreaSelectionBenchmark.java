package tetra.ss.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.joining;
import static tetra.ss.bench.Switch.await;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.Blackhole;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Place;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.as.As;
import tetra.ss.as.AsConfig;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

/**
 * Group call set-up among 5,000 sites, in a polygon of 10,000 points and in a list of the same sites. The two take turns
 * in short batches, so that whatever else the machine does falls on both alike.
 */
@State(Scope.Benchmark)
public class AreaSelectionBenchmark {
    private static final int SITES = 5_000;
    private static final int POINTS = 10_000;
    private static final int BATCH = 200;
    private static final int POLYGON = 1;
    private static final int LIST = 2;
    private static final Mni HOME = new Mni(901, 1);
    private static final Requester DISPATCHER = Requester.trusted(HOME.tsi(9001));
    private static final Requester CALLER = Requester.trusted(HOME.tsi(1001));
    private static final Tsi GROUP = HOME.tsi(2001);

    private final byte[] geoJson = polygon();
    private final Switch host = new Switch(network());
    private final As as = new As(host.core(), host.sites(), Switch.settings(AsConfig.class, Map.of()));
    private long lastCall;
    private boolean polygonFirst;

    /** What JMH adds up over one iteration. */
    @AuxCounters(AuxCounters.Type.EVENTS)
    @State(Scope.Thread)
    public static class Totals {
        public long polygonNanos;
        public long listNanos;
        public long calls;

        @Setup(Level.Iteration)
        public void reset() {
            polygonNanos = 0;
            listNanos = 0;
            calls = 0;
        }
    }

    @Setup
    public void define() {
        host.core().add(as);
        importPolygon();
        define(POLYGON, new Area.Named("star"));
        int[] inside = sitesOf(POLYGON);
        define(LIST, Area.SiteList.of(inside));
        if (inside.length < SITES / 4 || inside.length == SITES || !Arrays.equals(inside, sitesOf(LIST))) {
            throw new IllegalStateException("the polygon and the list must limit a call to the same sites");
        }
    }

    @TearDown
    public void stop() throws IOException {
        host.close();
    }

    /** The set-up and release events of a call, through core. */
    @Benchmark
    public void setUp(Totals totals) {
        takeTurns(totals, area -> {
            long start = System.nanoTime();
            for (int call = 0; call < BATCH; call++) {
                CallEvent event = setUpIn(area);
                host.core().decide(event);
                host.core().decide(CallEvent.of(CallEvent.Kind.RELEASE, event.call()));
            }
            await(host.core().idle());
            return System.nanoTime() - start;
        });
    }

    /** AS's own decision at set-up, timed on core's thread. */
    @Benchmark
    public void decision(Totals totals, Blackhole blackhole) {
        takeTurns(
                totals,
                area -> await(host.core().contextOf("as").perform(CALLER, Action.OPERATION, () -> {
                    CallEvent event = setUpIn(area);
                    long start = System.nanoTime();
                    for (int call = 0; call < BATCH; call++) {
                        blackhole.consume(as.decideAt(Place.OUTGOING_AS, event));
                    }
                    return completedFuture(System.nanoTime() - start);
                })));
    }

    /** Reading, checking, resolving and storing the polygon: the work that calls are spared. */
    @Benchmark
    public Map<String, Integer> importPolygon() {
        return await(as.importAreas(DISPATCHER, geoJson, "name"));
    }

    private void takeTurns(Totals totals, IntToLongFunction batch) {
        polygonFirst = !polygonFirst;
        long first = batch.applyAsLong(polygonFirst ? POLYGON : LIST);
        long second = batch.applyAsLong(polygonFirst ? LIST : POLYGON);
        totals.polygonNanos += polygonFirst ? first : second;
        totals.listNanos += polygonFirst ? second : first;
        totals.calls += BATCH;
    }

    private void define(int number, Area area) {
        await(as.define(DISPATCHER, List.of(GROUP), Map.of(number, Definition.of(area)), Assignment.NONE));
    }

    private int[] sitesOf(int area) {
        return await(host.core().decide(setUpIn(area)))
                .changedCall()
                .orElseThrow()
                .coverage()
                .sites()
                .toArray();
    }

    private CallEvent setUpIn(int area) {
        Call call = Call.builder(
                        ++lastCall,
                        Party.of(CALLER.identity()),
                        Party.of(GROUP),
                        BasicService.speech(CommunicationType.GROUP))
                .areaSelection(area)
                .build();
        return CallEvent.of(CallEvent.Kind.SET_UP, call).by(CALLER, List.of());
    }

    private static String network() {
        Random random = new Random(1);
        return IntStream.rangeClosed(1, SITES)
                .mapToObj(site -> String.format(
                        Locale.ROOT, "site %d %.5f %.5f", site, random.nextDouble(47, 55), random.nextDouble(6, 14)))
                .collect(joining(
                        "\n",
                        "network 901-1\n",
                        "\nuser 1001 site 1\nuser 9001 site 1\ngroup 2001 1001\ngrant 9001 as.manage 901-1-all\n"));
    }

    /** A star with 50 arms, over about half of the sites. */
    private static byte[] polygon() {
        String ring = IntStream.rangeClosed(0, POINTS)
                .mapToObj(point -> {
                    double angle = 2 * Math.PI * (point % POINTS) / POINTS;
                    double radius = 3.2 + 0.7 * Math.sin(50 * angle);
                    return String.format(
                            Locale.ROOT, "[%.6f,%.6f]", 10 + radius * Math.cos(angle), 51 + radius * Math.sin(angle));
                })
                .collect(joining(","));
        return ("{\"type\":\"Feature\",\"properties\":{\"name\":\"star\"},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[["
                        + ring + "]]}}")
                .getBytes(UTF_8);
    }
}
