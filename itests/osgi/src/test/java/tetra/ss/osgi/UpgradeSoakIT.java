package tetra.ss.osgi;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.Test;
import org.osgi.framework.Bundle;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Mni;

public class UpgradeSoakIT extends DeployingSwitch {
    private static final int ROUNDS = Integer.getInteger("tetra.ss.upgrades", 200);
    private static final int FIRST_SSI = 100_000;

    /** Below core's limit for one user, past which it refuses at once, and so out of order. */
    private static final int MAX_UNANSWERED = 1_000;

    private static final List<String> UPGRADED = List.of("tpi", "as", "al", "dl", "isiss");

    private final AtomicBoolean done = new AtomicBoolean();
    private Peer peer;

    @Test
    public void manyUpgradesAndAsManyRollbacksLoseNothing() throws Exception {
        Map<String, Path> second = new HashMap<>();
        for (String name : UPGRADED) {
            if (versionsOf(name).isEmpty()) {
                install(name);
            }
            second.put(
                    name, (name.equals("tpi") ? Build.tpiWithFormat2("9.2.0", 1) : Build.of(name, "9.2.0")).in(root()));
        }
        run(
                "tpi:define 1004 Dora",
                "tpi:activate 1003",
                "as:define 1003 1 sites 2 3",
                "dl:activate 1003",
                "lab:call 1003 1004 area=1",
                "al:invoke 1001 9002",
                "lab:heard");
        peer = new Peer(context);
        List<String> stopped = recordStops();
        List<String> expectedStops = new ArrayList<>();
        List<WeakReference<ClassLoader>> loaders = new ArrayList<>();
        CompletableFuture<List<String>> traffic =
                CompletableFuture.supplyAsync(this::sendUntilDone, task -> new Thread(task).start());

        long begun = System.nanoTime();
        try {
            for (int round = 0; round < ROUNDS; round++) {
                String name = UPGRADED.get(round % UPGRADED.size());
                // Half of the rollbacks come during the probation, and half after the commit.
                boolean committed = round / UPGRADED.size() % 2 == 0;
                if (committed) {
                    loaders.add(loaderOf(bundleNamed(name)));
                }
                assertHas(run(deployOf(second.get(name))), "on probation");
                loaders.add(loaderOf(newest()));
                if (committed) {
                    run("ss:commit " + name, "ss:rollback " + name, "ss:commit " + name);
                } else {
                    assertHas(run("ss:rollback " + name), "rolled back: by the operator");
                }
                assertEquals(List.of(SHIPPED + "*"), versionsOf(name));
                expectedStops.addAll(List.of("tetra.ss." + name + " " + SHIPPED, "tetra.ss." + name + " 9.2.0"));
            }
        } finally {
            done.set(true);
        }
        long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - begun);

        List<String> sent = traffic.join();
        assertAnswered(sent);
        int invokes = peer.assertEachWasAnsweredInOrder();
        assertTrue("only " + sent.size() + " requests", sent.size() > 2 * ROUNDS);
        assertEquals(expectedStops, stopped);
        String talk = run("lab:talk 1004 pre-emptive");
        assertHeard(talk, 1003, "Dora");
        assertHeard(talk, 9001, "INFO TALKING ITSI");
        assertHeard(run("al:end 1001", "lab:heard"), 9002, "D-RELEASE");
        for (WeakReference<ClassLoader> loader : loaders) {
            if (loader.get() != null) {
                assertCollected(loader);
            }
        }
        System.out.printf(
                "%d upgrades and rollbacks each in %d ms; %d requests and %d Invokes answered in order; %d class loaders collected%n",
                ROUNDS, millis, sent.size(), invokes, loaders.size());
    }

    private void assertAnswered(List<String> sent) throws Exception {
        // Every line that any radio heard is compared, so a released call would show here too.
        List<String> heard = run("lab:heard")
                .lines()
                .map(line ->
                        line.replaceFirst("^9001 <- D-FACILITY \\[(\\w+ INTERROGATE ACK).*?party=(\\d+).*", "$1 $2"))
                .toList();
        for (int at = 0; at < Math.min(sent.size(), heard.size()); at++) {
            assertEquals(sent.get(at), heard.get(at));
        }
        assertEquals(sent.size(), heard.size());
    }

    private List<String> sendUntilDone() {
        SupplementaryServices core = service(SupplementaryServices.class);
        Requester dispatcher = Requester.trusted(new Mni(901, 1).tsi(9001));
        List<String> sent = new ArrayList<>();
        Semaphore room = new Semaphore(MAX_UNANSWERED);
        while (!done.get()) {
            String service = Interrogations.SERVICES.get(sent.size() % Interrogations.SERVICES.size());
            int ssi = FIRST_SSI + sent.size();
            room.acquireUninterruptibly();
            core.facility(dispatcher, Bits.parse(Interrogations.of(service, ssi)))
                    .whenComplete((unused, fault) -> room.release());
            sent.add(Interrogations.answer(service) + " " + ssi);
            if (sent.size() % 4 == 0) {
                peer.invoke();
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
        }
        return sent;
    }

    private Bundle newest() {
        return Stream.of(context.getBundles())
                .max(Comparator.comparingLong(Bundle::getBundleId))
                .orElseThrow();
    }
}
