package tetra.ss.bench.national;

import static tetra.ss.bench.national.Country.OPERATOR;
import static tetra.ss.bench.national.FullTables.FIRST_WATCHED;
import static tetra.ss.bench.national.FullTables.IDENTITIES_PER_REQUEST;
import static tetra.ss.bench.national.FullTables.SINGLES;
import static tetra.ss.bench.national.FullTables.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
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
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.MnemonicName;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.tpi.api.TalkingPartyIdentification;

/**
 * The longest that any operation holds core's thread, with every service, shipped settings and every table at its
 * limit. Arguments: a data folder, and a pattern for the phases that are to run. {@link #run} names them. Without
 * {@code fill}, it works on the tables that an earlier run has left in the folder.
 */
public final class Limits {
    /** The first round loads the classes and lets the compiler work, on tables of this fraction of their limits. */
    private static final int FIRST_ROUND_DIVISOR = 50;

    private static final Pattern FIRST_ROUND = Pattern.compile("fill|connect|use|revoke|revoke-all");
    private static final int USERS_PER_TURN = 10_000;
    private static final int USERS_PER_TURN_ALONE = 50_000;
    private static final int AREAS_PER_TURN = 10;

    private final FelixSwitch host;
    private final Fleet fleet;
    private final Path data;
    private final int divisor;
    private final Pattern phases;
    private final MeasuredOperations operations;
    private final FullTables tables;
    private final List<UserRows> userRows;
    private final Replacements replacements;

    private Limits(FelixSwitch host, HoldMeter meter, Fleet fleet, Path data, int divisor, Pattern phases) {
        this.host = host;
        this.fleet = fleet;
        this.data = data;
        this.divisor = divisor;
        this.phases = phases;
        operations = new MeasuredOperations(host, meter);
        tables = new FullTables(host, divisor);
        userRows = UserRows.ofServices(host);
        replacements = new Replacements(host, data);
    }

    public static void main(String[] arguments) throws Exception {
        Figures figures = new Figures();
        Path data = Path.of(arguments[0]);
        Fleet fleet = new Fleet();
        try (FelixSwitch host = FelixSwitch.asShipped(data, new Country(FullTables.USERS), fleet);
                HoldMeter meter = new HoldMeter(host)) {
            fleet.connect(host);
            host.register(SupplementaryService.class, meter);
            Pattern phases = Pattern.compile(arguments[1]);
            if (phases.matcher("fill").matches()) {
                Limits first = new Limits(host, meter, fleet, data, FIRST_ROUND_DIVISOR, FIRST_ROUND);
                first.authorize();
                first.run();
                first.clear();
                figures.report(
                        "longestHookMillisInNewJvm", first.operations.longest().cpu());
            }
            Limits full = new Limits(host, meter, fleet, data, 1, phases);
            full.run();
            HoldMeter.Hold longest = full.operations.longest();
            figures.report("longestHookMillisAtLimits", longest.cpu());
            figures.report("longestWaitMillisAtLimits", longest.wall());
            figures.report("longestWaitMillisAtLimitsOutsideCollections", longest.outsideCollections());
            figures.report("heapMebibytesAtLimits", full.operations.heapMebibytes());
            full.replacements.report(figures);
        }
    }

    private void authorize() {
        Stream.concat(
                        host.services().stream()
                                .filter(service -> !service.matches("al|dl"))
                                .map(service -> service + ".manage"),
                        Stream.of("audit.read", "store.backup", "store.restore"))
                .forEach(permission -> Population.grant(host, OPERATOR.identity(), new Permission(permission)));
    }

    private void run() throws Exception {
        phase("alone", this::fillEachAlone);
        phase("fill", this::fill);
        phase("connect", this::connect);
        phase("use", this::use);
        phase("list", this::list);
        measure("assign a group to 10,000 radios", () -> fleet.assign(divisor));
        phase("acknowledge", () -> measure("the radios acknowledge", () -> fleet.awaitAcknowledgements(divisor)));
        phase("restore", this::restore);
        for (String service : host.services()) {
            phase("upgrade", () -> measure("upgrade " + service, () -> replacements.upgrade(service)));
            phase("restart", () -> measure("restart " + service, () -> replacements.restart(service)));
        }
        for (String part : Replacements.PLATFORM) {
            phase(part, () -> replacements.replace(part, operations));
        }
        phase("revoke", this::revoke);
        replacements.checkNoFaults();
    }

    /** One service at a time has all of the tables' share of the heap. */
    private void fillEachAlone() throws Exception {
        for (UserRows rows : userRows) {
            String service = rows.service();
            measure("fill " + service + " alone", () -> {
                rows.begin();
                while (rows.add(USERS_PER_TURN_ALONE)) {
                    Figures.check(rows.users() < Country.MAX_USERS, service + " has room for every user");
                }
            });
            operations.weighHeap();
            measure("use " + service + " with " + rows.users() + " users", rows::use);
            measure("upgrade " + service, () -> replacements.upgrade(service));
            measure("clear " + service, rows::clear);
        }
    }

    private void fill() throws Exception {
        Population.grant(host, OPERATOR.identity(), DiscreetListening.LISTEN);
        measure("import names", () -> tables.importNames(data.resolve("names.csv")));
        measure("give grants", tables::grant);
        measure("set watches", tables::watch);
        measure("restore watches", tables::restoreWatches);
        measure("import named areas", () -> tables.importNamedAreas(data.resolve("areas.geojson")));
        for (UserRows rows : userRows) {
            measure("widen the rows of " + rows.service(), rows::begin);
        }
        measure("fill the other tables in turns", this::fillInTurns);
    }

    private void connect() throws Exception {
        long joined = host.exchange().attachments();
        measure("a call with 256 monitors", () -> tables.connect(tables.calls(), tables.calls()));
        measure("connect calls", () -> tables.connect(1, tables.calls() - 1));
        joined = host.exchange().attachments() - joined;
        Figures.check(
                joined == tables.sessions(),
                "only " + joined + " monitors were joined: "
                        + host.service(Status.class).counters());
        operations.weighHeap();
    }

    /** Goes on until the heap's budget has refused each table. */
    private void fillInTurns() {
        List<UserRows> growing = new ArrayList<>(userRows);
        boolean areasGrow = true;
        do {
            growing.removeIf(rows -> !rows.add(USERS_PER_TURN / divisor));
            areasGrow = areasGrow && tables.defineAreas(AREAS_PER_TURN);
        } while (divisor == 1 && (areasGrow || !growing.isEmpty()));
    }

    private void use() throws Exception {
        SupplementaryServices core = host.service(SupplementaryServices.class);
        DiscreetListening dl = host.service(DiscreetListening.class);
        List<Tsi> watched = FullTables.users(FIRST_WATCHED, IDENTITIES_PER_REQUEST);
        measure("the floor, with 256 monitors", tables::grantTheFloor);
        measure("interrogate watches", () -> await(dl.interrogate(SINGLES, watched)));
        measure("set watches again", () -> tables.watch(SINGLES, watched));
        measure("list a monitor's calls", () -> await(dl.calls(SINGLES)));
        for (UserRows rows : userRows) {
            measure("change and interrogate " + rows.service(), rows::use);
        }
        measure(
                "register radios",
                () -> FullTables.users(0, 100).forEach(user -> {
                    core.mobility(new MobilityEvent(MobilityEvent.Kind.REGISTERED, user));
                    await(core.idle());
                }));
        measure("change sites", core::sitesChanged);
        measure("trace", () -> {
            try (Trace unused = host.service(Monitor.class).trace(OPERATOR, List.of())) {
                tables.grantTheFloor();
            }
        });
    }

    private void list() throws Exception {
        measure(
                "find a name",
                () -> await(host.service(TalkingPartyIdentification.class)
                        .interrogateByName(OPERATOR, MnemonicName.of(Country.nameOf(1)))));
        for (String command :
                List.of("ss:status", "ss:calls", "ss:listening", "ss:grants", "ss:show " + Country.range(0, 1))) {
            measure(command, () -> host.run(command));
        }
        for (String kind : List.of("names", "grants")) {
            Path file = data.resolve(kind + "-export.csv");
            measure("export " + kind, () -> host.run("ss:export " + kind + " '" + file + "'"));
            Files.delete(file);
        }
    }

    private void restore() throws Exception {
        Path backUp = data.resolve("back-up.zip");
        measure("back up", () -> host.run("ss:backup '" + backUp + "'"));
        measure("take the group from 10,000 radios", () -> fleet.deassign(divisor));
        measure("restore", () -> host.run("ss:restore '" + backUp + "'"));
        Files.delete(backUp);
    }

    private void revoke() throws Exception {
        measure("the floor again", tables::grantTheFloor);
        measure(
                "end watches",
                () -> await(host.service(DiscreetListening.class)
                        .deactivate(
                                SINGLES,
                                FullTables.users(FIRST_WATCHED, IDENTITIES_PER_REQUEST),
                                Set.of(Traffic.values()))));
        measure("revoke one grant", () -> revokeAll(Country.monitor(0)));
        phase(
                "revoke-all",
                () -> measure("revoke the single grants, and give a wide one", () -> {
                    revokeAll(SINGLES.identity());
                    Population.grant(host, SINGLES.identity(), DiscreetListening.LISTEN);
                }));
        measure("release calls", () -> tables.report(CallEvent.Kind.RELEASE, 1, tables.calls()));
    }

    /** Takes away what the next round would not overwrite. */
    private void clear() {
        revokeAll(OPERATOR.identity());
        revokeAll(SINGLES.identity());
        for (int monitor = 0; monitor < FullTables.MONITORS_ON_A_CALL; monitor++) {
            revokeAll(Country.monitor(monitor));
        }
        userRows.forEach(UserRows::clear);
    }

    private void revokeAll(Tsi holder) {
        await(host.service(Grants.class).revokeAll(OPERATOR.identity(), holder, DiscreetListening.LISTEN));
    }

    private void phase(String name, MeasuredOperations.Operation phase) throws Exception {
        if (phases.matcher(name).matches()) {
            phase.run();
        }
    }

    private void measure(String name, MeasuredOperations.Operation operation) throws Exception {
        operations.measure(name, operation);
    }
}
