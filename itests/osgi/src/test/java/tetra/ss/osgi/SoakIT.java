package tetra.ss.osgi;

import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToLongFunction;
import org.junit.Test;

/** Every service is used and updated, with flat memory. {@code -Dtetra.soakMinutes=20} makes it long, on Felix. */
public class SoakIT extends DeployingSwitch {
    private static final List<String> UPDATED = List.of(
            "tpi", "as", "al", "dl", "boc", "bic", "cf", "ci", "cad", "dgna", "sna", "pc", "ppc", "cw", "hold",
            "isiss");
    private static final long ROUND_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
    private static final int UPDATES_A_MINUTE = 10;
    private static final int SAMPLES_WHEN_SHORT = 4;

    private record Sample(long heapKib, long metaspaceKib, long threads) {}

    private final Map<String, Path> nextVersions = new HashMap<>();
    private int rounds;
    private int updates;

    @Test
    public void heapMetaspaceAndThreadsStayFlat() throws Exception {
        for (String name : UPDATED) {
            if (versionsOf(name).isEmpty()) {
                install(name);
            }
            nextVersions.put(name, Build.of(name, "9.2.0").in(root()));
        }
        run("tpi:activate 1003");
        for (String scene : Scenes.ALL) {
            run(scene.lines().toArray(String[]::new));
        }
        boolean onFelix = context.getBundle(0).getSymbolicName().contains("felix");
        int minutes = onFelix ? Integer.getInteger("tetra.soakMinutes", 0) : 0;

        List<Sample> samples = new ArrayList<>();
        long begun = System.nanoTime();
        long betweenUpdates = minutes > 0 ? TimeUnit.MINUTES.toNanos(1) / UPDATES_A_MINUTE : 0;
        while (samples.size() < Math.max(minutes, SAMPLES_WHEN_SHORT)) {
            for (int left = minutes > 0 ? UPDATES_A_MINUTE : UPDATED.size() / SAMPLES_WHEN_SHORT; left > 0; left--) {
                round(true);
                workUntil(begun + updates * betweenUpdates);
            }
            samples.add(sample());
            System.out.printf("soak: %d rounds, %d updates, %s%n", rounds, updates, samples.get(samples.size() - 1));
        }

        // The short form is still warming up, and can show no more than leaked bundles and threads.
        long slackKib = minutes > 0 ? 1_024 : 3_072;
        assertFlat("heap", samples, Sample::heapKib, slackKib);
        assertFlat("Metaspace", samples, Sample::metaspaceKib, slackKib);
        assertFlat("threads", samples, Sample::threads, minutes > 0 ? 0 : 2);
    }

    /** Two rounds a second, or as many as a slow machine manages. */
    private void workUntil(long endNanos) throws Exception {
        for (long now = System.nanoTime(); now - endNanos < 0; now = System.nanoTime()) {
            round(false);
            LockSupport.parkNanos(now + ROUND_NANOS - System.nanoTime());
        }
    }

    /** Four calls, two of them listened to, and a scene. An update comes in the middle of the listening. */
    private void round(boolean withUpdate) throws Exception {
        String name = "N" + ++rounds;
        run(
                "tpi:define 1004 " + name,
                "as:define 1003 1 circle 53 12 " + (300_000 + rounds),
                "ss:grant 9002 tpi.manage 1001",
                "dl:activate 1003");
        assertHeard(run("lab:call 1003 1004 area=1"), 9001, "D-SETUP");
        assertHeard(run("al:invoke 1001 9002", "lab:heard"), 9002, "D-SETUP");
        if (withUpdate) {
            update();
        }
        String talk = run("lab:talk 1004 pre-emptive");
        assertHeard(talk, 1003, name);
        assertHeard(talk, 9001, "INFO TALKING ITSI");
        assertHeard(run("al:end 1001", "lab:heard"), 9002, "D-RELEASE");
        run("lab:hangup 1003", "dl:deactivate 1003", "ss:revoke 9002 tpi.manage");

        for (String call : List.of("lab:call 1001 2001", "lab:call 1002 1003 emergency")) {
            String heard = run(call);
            assertHeard(heard, 1003, "D-SETUP");
            assertFalse(heard, heard.contains("9001 <-"));
            run("lab:hangup " + call.split(" ")[1]);
        }
        run(Scenes.ALL.get(rounds % Scenes.ALL.size()).lines().toArray(String[]::new));
    }

    /** Each bundle in turn. A plain update alternates with the deployer's upgrade and rollback. */
    private void update() throws Exception {
        String name = UPDATED.get(updates % UPDATED.size());
        int pass = updates++ / UPDATED.size();
        if ((pass + updates) % 2 == 0) {
            bundleNamed(name).update();
            refresh();
        } else {
            assertHas(run(deployOf(nextVersions.get(name))), "on probation");
            assertHas(run("ss:rollback " + name), "rolled back");
        }
    }

    private static Sample sample() {
        RecordCache.displace();
        // The serial collector leaves dead space in three full collections out of four.
        long heap = Long.MAX_VALUE;
        for (int collections = 0; collections < 5; collections++) {
            System.gc();
            heap = Math.min(
                    heap,
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
        }
        long metaspace = ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getName().equals("Metaspace"))
                .mapToLong(pool -> pool.getUsage().getUsed())
                .findFirst()
                .orElseThrow();
        return new Sample(
                heap >> 10, metaspace >> 10, ManagementFactory.getThreadMXBean().getThreadCount());
    }

    /** The first quarter warms up. The least of the last is held against the least of the second. */
    private static void assertFlat(String what, List<Sample> samples, ToLongFunction<Sample> measure, long slack) {
        int quarter = samples.size() / 4;
        long early = samples.subList(quarter, 2 * quarter).stream()
                .mapToLong(measure)
                .min()
                .orElseThrow();
        long late = samples.subList(samples.size() - quarter, samples.size()).stream()
                .mapToLong(measure)
                .min()
                .orElseThrow();
        assertTrue(what + " grew from " + early + " to " + late, late - early <= slack);
    }
}
