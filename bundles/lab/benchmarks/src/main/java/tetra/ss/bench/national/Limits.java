package tetra.ss.bench.national;

import static tetra.ss.bench.national.Country.OPERATOR;
import static tetra.ss.bench.national.FullTables.FIRST_WATCHED;
import static tetra.ss.bench.national.FullTables.IDENTITIES_PER_REQUEST;
import static tetra.ss.bench.national.FullTables.SINGLES;
import static tetra.ss.bench.national.FullTables.await;

import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.MobilityEvent;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.Status;
import tetra.ss.api.operations.Trace;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.tpi.api.TalkingPartyIdentification;

/**
 * The longest that any operation holds core's thread, with shipped settings and every table at its stated limit. The
 * argument is a data folder. Each operation's figures go to standard error.
 */
public final class Limits {
    /** The first round loads the classes and lets the compiler work, on tables of this fraction of their limits. */
    private static final int FIRST_ROUND_DIVISOR = 50;

    // Gogo replaces the standard stream.
    private static final PrintStream ERR = System.err;

    private interface Step {
        void run() throws Exception;
    }

    private final FelixSwitch host;
    private final HoldMeter meter;
    private final Path data;
    private final FullTables tables;
    private final boolean counts;
    private HoldMeter.Hold longest = HoldMeter.Hold.NONE;
    private double heapMebibytes;

    private Limits(FelixSwitch host, HoldMeter meter, Path data, int divisor) {
        this.host = host;
        this.meter = meter;
        this.data = data;
        tables = new FullTables(host, divisor);
        counts = divisor == 1;
    }

    public static void main(String[] arguments) throws Exception {
        Figures figures = new Figures();
        Path data = Path.of(arguments[0]);
        try (FelixSwitch host = FelixSwitch.asShipped(data, new Country(FullTables.USERS), Installed.FIRST_FOUR);
                HoldMeter meter = new HoldMeter(host.service(ServiceRuntime.class))) {
            host.register(SupplementaryService.class, meter);
            Stream.of("tpi.manage", "as.manage", "audit.read", "store.backup", "store.restore")
                    .map(Permission::new)
                    .forEach(permission -> Population.grant(host, OPERATOR.identity(), permission));
            Limits first = new Limits(host, meter, data, FIRST_ROUND_DIVISOR);
            first.run();
            figures.report("longestHookCpuMillisInNewJvm", first.longest.cpu());
            Limits full = new Limits(host, meter, data, 1);
            full.run();
            figures.report("longestHookMillisAtLimits", full.longest.wall());
            figures.report("longestHookMillisAtLimitsOutsideCollections", full.longest.outsideCollections());
            figures.report("longestHookCpuMillisAtLimits", full.longest.cpu());
            figures.report("heapMebibytesAtLimits", full.heapMebibytes);
        }
    }

    private void run() throws Exception {
        Population.grant(host, OPERATOR.identity(), DiscreetListening.LISTEN);
        fill();
        use();
        empty();
        host.service(Status.class)
                .counters()
                .forEach((name, count) -> Figures.check(
                        count == 0 || !name.matches("(faults|hangs)\\..*|overload|timeouts|calls.untracked"),
                        name + " is " + count));
    }

    private void fill() throws Exception {
        measure("import names", () -> tables.importNames(data.resolve("names.csv")));
        measure("give grants", tables::grant);
        measure("set watches", tables::watch);
        measure("restore watches", tables::restoreWatches);
        measure("define areas", tables::defineAreas);
        long joined = host.exchange().attachments();
        measure(
                "a call with 256 monitors",
                () -> tables.report(CallEvent.Kind.CONNECT, tables.calls(), tables.calls()));
        measure("connect calls", () -> tables.report(CallEvent.Kind.CONNECT, 1, tables.calls() - 1));
        joined = host.exchange().attachments() - joined;
        Figures.check(
                joined == tables.sessions(),
                "only " + joined + " monitors were joined: "
                        + host.service(Status.class).counters());
        System.gc();
        heapMebibytes = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / (double) (1 << 20);
    }

    private void use() throws Exception {
        SupplementaryServices core = host.service(SupplementaryServices.class);
        DiscreetListening dl = host.service(DiscreetListening.class);
        List<Tsi> watched = FullTables.users(FIRST_WATCHED, IDENTITIES_PER_REQUEST);
        measure(
                "the floor, with 256 monitors",
                () -> tables.report(CallEvent.Kind.GRANT, tables.calls(), tables.calls()));
        measure("interrogate watches", () -> await(dl.interrogate(SINGLES, watched)));
        measure("end and set watches", () -> {
            await(dl.deactivate(SINGLES, watched, Set.of(Traffic.values())));
            tables.watch(SINGLES, watched);
        });
        measure("list a monitor's calls", () -> await(dl.calls(SINGLES)));
        measure(
                "find a name",
                () -> await(host.service(TalkingPartyIdentification.class)
                        .interrogateByName(OPERATOR, MnemonicName.of(Country.nameOf(1)))));
        measure(
                "register radios",
                () -> FullTables.users(0, 100).forEach(user -> {
                    core.mobility(new MobilityEvent(MobilityEvent.Kind.REGISTERED, user));
                    await(core.idle());
                }));
        measure("change sites", core::sitesChanged);
        for (String command : List.of("ss:status", "ss:calls", "ss:listening", "ss:grants")) {
            measure(command, () -> host.run(command));
        }
        for (String kind : List.of("names", "grants")) {
            Path file = data.resolve(kind + "-export.csv");
            measure("export " + kind, () -> host.run("ss:export " + kind + " '" + file + "'"));
            Files.delete(file);
        }
        measure("trace", () -> {
            try (Trace unused = host.service(Monitor.class).trace(OPERATOR, List.of())) {
                tables.report(CallEvent.Kind.GRANT, tables.calls(), tables.calls());
            }
        });
        Path backUp = data.resolve("back-up.zip");
        measure("back up", () -> host.run("ss:backup '" + backUp + "'"));
        measure("restore", () -> host.run("ss:restore '" + backUp + "'"));
        Files.delete(backUp);
        for (String service : host.services()) {
            Path jar = FelixSwitch.newVersionOf(data, service);
            measure("upgrade " + service, () -> {
                host.run("ss:deploy '" + jar + "'");
                host.run("ss:commit " + service);
            });
            measure("restart " + service, () -> {
                host.bundleOf(service).stop();
                host.bundleOf(service).start();
                host.awaitServices();
            });
        }
    }

    private void empty() throws Exception {
        measure("revoke one grant", () -> revoke(Country.monitor(0)));
        measure("revoke the single grants, and give a wide one", () -> {
            revoke(SINGLES.identity());
            Population.grant(host, SINGLES.identity(), DiscreetListening.LISTEN);
        });
        measure("release calls", () -> tables.report(CallEvent.Kind.RELEASE, 1, tables.calls()));
        if (!counts) {
            revoke(OPERATOR.identity());
            revoke(SINGLES.identity());
            for (int monitor = 0; monitor < FullTables.MONITORS_ON_A_CALL; monitor++) {
                revoke(Country.monitor(monitor));
            }
        }
    }

    private void revoke(Tsi holder) {
        await(host.service(Grants.class).revokeAll(OPERATOR.identity(), holder, DiscreetListening.LISTEN));
    }

    /** Includes whatever the operation leaves core to do afterwards. */
    private void measure(String name, Step operation) throws Exception {
        SupplementaryServices core = host.service(SupplementaryServices.class);
        await(core.idle());
        meter.take();
        long start = System.nanoTime();
        operation.run();
        await(core.idle());
        HoldMeter.Hold hold = meter.take();
        longest = longest.max(hold);
        ERR.printf(
                Locale.ROOT,
                "%-46s took %5.1f s; held %6.1f ms, %6.1f outside collections, %6.1f of CPU%n",
                name,
                Figures.secondsSince(start),
                hold.wall(),
                hold.outsideCollections(),
                hold.cpu());
    }
}
