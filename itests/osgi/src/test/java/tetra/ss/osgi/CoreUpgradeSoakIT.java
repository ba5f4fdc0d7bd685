package tetra.ss.osgi;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.Test;
import org.osgi.framework.Bundle;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.request.Requester;
import tetra.ss.api.store.Store;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Mni;

/** Core and the store are replaced again and again under an AL call, a monitored call and requests to two networks. */
public class CoreUpgradeSoakIT extends DeployingSwitch {
    private static final int ROUNDS = Integer.getInteger("tetra.ss.coreUpgrades", 50);
    private static final String TO_901_2 = "11 1110000101 00000000000010";

    /** One radio's TPI interrogations, a few at a time, so that some always wait behind the one that is being served. */
    private final class Requests {
        private static final int AT_ONCE = 3;

        private final SupplementaryServices core = service(SupplementaryServices.class);
        private final List<String> sent = new ArrayList<>();
        private final int radio;
        private final String routeing;

        Requests(int radio, String routeing) {
            this.radio = radio;
            this.routeing = routeing;
        }

        CompletableFuture<Void> send() {
            Requester sender = new Requester(
                    new Mni(901, 1).tsi(radio),
                    Requester.SecurityClass.CLASS_2,
                    Requester.Authentication.AUTHENTICATED);
            CompletableFuture<?>[] answers = new CompletableFuture<?>[AT_ONCE];
            for (int at = 0; at < AT_ONCE; at++) {
                int ssi = 100_000 + sent.size();
                sent.add(radio + " " + ssi);

                answers[at] = core.facility(sender, Bits.parse(interrogate(ssi, routeing)))
                        .toCompletableFuture();
            }
            return CompletableFuture.allOf(answers);
        }
    }

    private final AtomicBoolean done = new AtomicBoolean();

    @Test
    public void manyUpgradesAndRollbacksOfEachCutNobodyOffAndLoseNothing() throws Exception {
        for (String name : Interrogations.SERVICES) {
            install(name);
        }
        // The first request starts the second network.
        assertHeard(run("lab:send 9001 \"" + interrogate(1101, TO_901_2) + "\""), 9001, "TPI INTERROGATE ACK");
        run("tpi:define 1004 Dora", "tpi:activate 1003", "dl:activate 1003");
        run("lab:call 1003 1004", "al:invoke 1001", "lab:heard");
        List<String> starts = sessionRecords(AuditEvent.Kind.STARTED);
        assertEquals(3, starts.size());
        List<Integer> hostEvents = new CopyOnWriteArrayList<>();
        context.addServiceListener(
                event -> hostEvents.add(event.getType()),
                "(objectClass=" + SupplementaryServices.class.getName() + ")");
        Requests abroad = new Requests(9001, TO_901_2);
        Requests here = new Requests(9002, "00");
        CompletableFuture<Void> traffic = CompletableFuture.allOf(keepSending(abroad), keepSending(here));

        List<WeakReference<ClassLoader>> loaders = new ArrayList<>();
        long begun = System.nanoTime();
        try {
            for (String name : List.of("core", "store")) {
                upgradeAndRollBack(name, loaders);
            }
        } finally {
            done.set(true);
        }
        long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - begun);
        traffic.join();

        // Every line that any radio heard is compared, so a released call would show here too.
        List<String> heard = run("lab:heard")
                .lines()
                .map(line -> line.replaceFirst("^(\\d+) <- D-FACILITY \\[TPI INTERROGATE ACK party=(\\d+).*", "$1 $2"))
                .sorted(Comparator.comparing(line -> line.substring(0, 4)))
                .toList();
        List<String> sent =
                Stream.concat(abroad.sent.stream(), here.sent.stream()).toList();
        for (int at = 0; at < Math.min(sent.size(), heard.size()); at++) {
            assertEquals(sent.get(at), heard.get(at));
        }
        assertEquals(sent.size(), heard.size());
        assertTrue("only " + abroad.sent.size() + " requests", abroad.sent.size() > ROUNDS);
        assertEquals(List.of(), hostEvents);
        assertEquals(List.of(), sessionRecords(AuditEvent.Kind.ENDED));

        String talk = run("lab:talk 1004 pre-emptive");
        assertHeard(talk, 1003, "Dora");
        assertHeard(talk, 9001, "INFO TALKING ITSI");
        assertHeard(run("lab:hangup 1003"), 9001, "D-RELEASE");
        // AL's time limit was started by the first core.
        assertHeard(run("lab:advance 3600"), 1001, "D-RELEASE");
        assertEquals(starts, sessionRecords(AuditEvent.Kind.STARTED));
        assertEquals(starts, sessionRecords(AuditEvent.Kind.ENDED));
        assertHas(run("audit:search about 1001 kind ended"), "time limit");
        for (WeakReference<ClassLoader> loader : loaders) {
            if (loader.get() != null) {
                assertCollected(loader);
            }
        }
        System.out.printf(
                "%d upgrades and rollbacks of core and of the store in %d ms; %d requests to 901-2 and %d here answered in order; %d class loaders collected%n",
                ROUNDS, millis, abroad.sent.size(), here.sent.size(), loaders.size());
    }

    /** One rollback in five comes after the commit, and the others during the probation. */
    private void upgradeAndRollBack(String name, List<WeakReference<ClassLoader>> loaders) throws Exception {
        Path next = Build.of(name, "9.2.0").in(root());
        for (int round = 0; round < ROUNDS; round++) {
            boolean committed = round % 5 == 0;
            if (committed) {
                loaders.add(loaderOf(bundleNamed(name)));
            }
            assertHas(run(deployOf(next)), "on probation");
            loaders.add(loaderOf(Stream.of(context.getBundles())
                    .max(Comparator.comparingLong(Bundle::getBundleId))
                    .orElseThrow()));
            if (committed) {
                run("ss:commit " + name, "ss:rollback " + name, "ss:commit " + name);
            } else {
                assertHas(run("ss:rollback " + name), "rolled back: by the operator");
            }
            assertEquals(List.of(SHIPPED + "*"), versionsOf(name));
        }
    }

    private static String interrogate(int ssi, String routeing) {
        return tpiInterrogate(ssi).replaceFirst(" 00 ", " " + routeing + " ");
    }

    private CompletableFuture<Void> keepSending(Requests requests) {
        return CompletableFuture.runAsync(
                () -> {
                    while (!done.get()) {
                        requests.send().join();
                        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
                    }
                },
                task -> new Thread(task).start());
    }

    /** Returns whom each record of a kind is about, and its session. Any other end, as after a crash, shows too. */
    private List<String> sessionRecords(AuditEvent.Kind kind) {
        return service(Store.class).journal("audit").read(1, Integer.MAX_VALUE).values().stream()
                .map(line -> AuditRecord.parse(line).event())
                .filter(event -> event.kind() == kind
                        && (kind == AuditEvent.Kind.ENDED || event.detail().startsWith("session")))
                .map(event -> event.target() + " " + event.detail().replaceFirst(",.*", ""))
                .sorted()
                .toList();
    }
}
