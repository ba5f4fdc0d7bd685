package tetra.ss.bench;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import tetra.ss.api.host.MobilityEvent;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dgna.Dgna;
import tetra.ss.dgna.DgnaConfig;
import tetra.ss.dgna.api.Assignment;
import tetra.ss.dgna.api.Definition;
import tetra.ss.dgna.api.Progress;
import tetra.ss.dgna.api.Result;

/** What DGNA costs core's thread, in its processor time: a large assignment, and a registration as the groups grow. */
final class GroupSuite implements Suite {
    private static final String NETWORK = """
            network 901-1
            site 1 52.52 13.40
            user 9001 site 1
            user 100000..109999 site 1
            grant 9001 dgna.manage 901-1-all
            """;
    private static final Mni HOME = new Mni(901, 1);
    private static final Requester DISPATCHER = Requester.trusted(HOME.tsi(9001));
    private static final List<Tsi> FLEET = new IdentityRange(HOME, 100_000, 109_999).asList();
    private static final int FIRST_GROUP = 200_000;
    private static final int ROUNDS = 21;

    @Override
    public Map<String, Double> measure(boolean quick) throws IOException {
        System.err.println("Assigning dynamic groups to " + FLEET.size() + " radios");
        Map<String, Double> figures = new LinkedHashMap<>();
        try (Switch few = new Switch(NETWORK);
                Switch many = new Switch(NETWORK)) {
            assignFleet(few, install(few, 10));
            figures.put("dgnaAssignLongestHoldMillis", assignFleet(many, install(many, 100_000)));
            double[] ratios = new double[ROUNDS];
            Arrays.setAll(ratios, round -> register(many) / register(few));
            Arrays.sort(ratios);
            figures.put("dgnaRegistrationCostAt100000GroupsVersus10", ratios[ROUNDS / 2]);
        }
        return figures;
    }

    private static Dgna install(Switch node, int groups) {
        Dgna dgna = new Dgna(node.core(), Switch.settings(DgnaConfig.class, Map.of()));
        node.lab().connect(node.core());
        node.core().add(dgna);
        List<Tsi> all = new IdentityRange(HOME, FIRST_GROUP, FIRST_GROUP + groups - 1).asList();
        for (int from = 0; from < groups; from += 1_000) {
            Switch.await(dgna.define(DISPATCHER, all.subList(from, Math.min(groups, from + 1_000)), Definition.PLAIN));
        }
        return dgna;
    }

    /** Returns the longest wait for a turn, until every radio has acknowledged. */
    private static double assignFleet(Switch node, Dgna dgna) {
        Tsi group = HOME.tsi(FIRST_GROUP);
        CompletableFuture<List<Result>> progress =
                dgna.assign(DISPATCHER, FLEET, Assignment.of(group)).toCompletableFuture();
        long thread = onCore(node, () -> Thread.currentThread().getId());
        long longest = 0;
        for (int seconds = 0; !isAcknowledged(progress); seconds++) {
            if (seconds > 1_000) {
                throw new IllegalStateException("the radios did not all acknowledge");
            }
            for (int turn = 0; turn < 200; turn++) {
                LockSupport.parkNanos(200_000);
                long asked = ManagementFactory.getThreadMXBean().getThreadCpuTime(thread);
                longest = Math.max(longest, cpuNanos(node) - asked);
            }
            node.lab().clock().advance(Duration.ofSeconds(1));
            if (progress.isDone() && !isAcknowledged(progress)) {
                progress = dgna.interrogate(DISPATCHER, List.of(group)).toCompletableFuture();
            }
        }
        return longest / 1e6;
    }

    private static boolean isAcknowledged(CompletableFuture<List<Result>> progress) {
        return progress.isDone()
                && progress.join().get(0) instanceof Result.Group group
                && group.radios().equals(Map.of(Progress.ACKNOWLEDGED, FLEET.size()));
    }

    private static double register(Switch node) {
        long before = cpuNanos(node);
        FLEET.forEach(radio -> node.core().mobility(new MobilityEvent(MobilityEvent.Kind.REGISTERED, radio)));
        node.lab().settle();
        return (double) (cpuNanos(node) - before);
    }

    private static long cpuNanos(Switch node) {
        return onCore(node, () -> ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime());
    }

    private static long onCore(Switch node, LongSupplier reading) {
        Requester meter = Requester.trusted(HOME.tsi(1));
        return Switch.await(node.core()
                .contextOf("dgna")
                .perform(meter, Action.TERMINATION, () -> completedFuture(reading.getAsLong())));
    }
}
