package tetra.ss.bench.national;

import static java.util.stream.Collectors.joining;
import static tetra.ss.bench.national.FullTables.IDENTITIES_PER_REQUEST;
import static tetra.ss.bench.national.FullTables.await;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.HeapBudget;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;
import tetra.ss.cli.lab.Gogo;

/**
 * One service's rows for each user, which only the tables' share of the heap limits. Commands make the row of one user.
 * The others get copies as from a restore, since commands for all would take many minutes.
 */
final class UserRows {
    /** The first users have the widest row that the service allows, and the rest a narrow one. */
    private static final int WIDE_USERS = IDENTITIES_PER_REQUEST;

    private static final int ROWS_PER_REMOVAL = 100_000;

    private final FelixSwitch host;
    private final String service;
    private final String narrow;
    private final List<String> widening;
    private int keyShift;
    private int users;

    /** IDS stands for the users. No definition stops a call of the benchmark. */
    private UserRows(FelixSwitch host, String narrow, Stream<String> widening) {
        this.host = host;
        service = narrow.substring(0, narrow.indexOf(':'));
        this.narrow = narrow;
        this.widening = widening.toList();
    }

    static List<UserRows> ofServices(FelixSwitch host) {
        String dispatchers = each(14, at -> String.valueOf(9_001 + at)).collect(joining(","));
        return List.of(
                new UserRows(
                        host, "bic:define IDS barred " + nobody(1), Stream.of("bic:define IDS barred " + nobody(64))),
                new UserRows(
                        host, "boc:define IDS barred " + nobody(1), Stream.of("boc:define IDS barred " + nobody(64))),
                new UserRows(
                        host,
                        "cad:define IDS outgoing 9001 parties=" + nobody(1),
                        Stream.of("outgoing ", "incoming ")
                                .map(way -> "cad:define IDS " + way + dispatchers + " parties=" + nobody(14))),
                new UserRows(
                        host,
                        "cf:activate IDS busy 9001",
                        Stream.concat(
                                Stream.of("cf:activate IDS no-reply 9002", "cf:activate IDS not-reachable 9003"),
                                each(8, at -> "cf:enable IDS " + (9_001 + at)))),
                new UserRows(host, "ci:colp IDS on", Stream.of()),
                new UserRows(host, "cw:activate IDS", Stream.of()),
                new UserRows(host, "hold:define IDS 3", Stream.of()),
                new UserRows(host, "pc:define IDS 1 11", Stream.of()),
                new UserRows(host, "ppc:define IDS 12", Stream.of()),
                new UserRows(host, "sna:define IDS 0 9001", each(256, at -> "sna:define IDS " + at + " 9001")),
                new UserRows(host, "tpi:activate IDS speech", Stream.of()).keyedWithTraffic());
    }

    String service() {
        return service;
    }

    int users() {
        return users;
    }

    /** Gives the first users the widest row. */
    void begin() throws Gogo.Failure {
        run(narrow, 0, 1);
        run(narrow, WIDE_USERS, 1);
        for (String command : widening) {
            run(command, 0, 1);
        }
        Figures.check(copy(0, 1, WIDE_USERS - 1), "the heap has no room for the widest rows of " + service);
        users = WIDE_USERS + 1;
    }

    /** Gives further users the narrow row; false if the heap has no room for them. */
    boolean add(int count) {
        boolean added = copy(WIDE_USERS, users, count);
        users += added ? count : 0;
        return added;
    }

    /** Changes and interrogates the widest rows, as many as one request may name. */
    void use() throws Gogo.Failure {
        run(widening.isEmpty() ? narrow : widening.get(widening.size() - 1), 0, WIDE_USERS);
        run(service + ":interrogate IDS", 0, WIDE_USERS);
    }

    void clear() {
        for (Table table : rowsOf(0).values()) {
            for (int first = 0; first < users; first += ROWS_PER_REMOVAL) {
                await(host.service(Store.class)
                        .commitAndAnnounce(IntStream.range(first, Math.min(users, first + ROWS_PER_REMOVAL))
                                .mapToObj(user -> table.remove(keyOf(user)))
                                .toList()));
            }
        }
        users = 0;
    }

    private boolean copy(int model, int first, int count) {
        List<Change> changes = new ArrayList<>();
        for (Table table : rowsOf(model).values()) {
            byte[] row = table.get(keyOf(model)).orElseThrow();
            IntStream.range(first, first + count).forEach(user -> changes.add(table.put(keyOf(user), row)));
        }
        Figures.check(!changes.isEmpty(), service + " has stored no row");
        Store store = host.service(Store.class);
        HeapBudget budget = store.budget(Runtime.getRuntime().maxMemory());
        changes.forEach(budget::add);
        try {
            budget.check();
        } catch (RefusedException full) {
            return false;
        }
        await(store.commitAndAnnounce(changes));
        return true;
    }

    /** Returns the service's tables that have a row for this user. */
    private Map<String, Table> rowsOf(int user) {
        Store store = host.service(Store.class);
        Map<String, Table> tables = new TreeMap<>();
        for (String name : store.tableNames()) {
            if (name.startsWith(service + ".")
                    && store.table(name).get(keyOf(user)).isPresent()) {
                tables.put(name, store.table(name));
            }
        }
        return tables;
    }

    private void run(String command, int first, int count) throws Gogo.Failure {
        host.run(command.replace("IDS", Country.range(first, count)));
    }

    /** The lowest bit of such a key says speech or data. */
    private UserRows keyedWithTraffic() {
        keyShift = 1;
        return this;
    }

    private long keyOf(int user) {
        return Country.user(user).packed() << keyShift;
    }

    /** Returns ranges of numbers that are never in a call. */
    private static String nobody(int ranges) {
        return each(ranges, at -> (500_000 + 10 * at) + ".." + (500_005 + 10 * at))
                .collect(joining(","));
    }

    private static Stream<String> each(int count, IntFunction<String> text) {
        return IntStream.range(0, count).mapToObj(text);
    }
}
