package tetra.ss.bench.national;

import static java.util.stream.Collectors.joining;
import static tetra.ss.bench.national.Country.OPERATOR;

import java.io.IOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Talker;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.GrantBatch;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.store.Change;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.cli.lab.Gogo;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.api.Watch;

/** Fills the tables to their stated limits, or to a fraction of them. */
final class FullTables {
    static final int USERS = 2_000_000;
    static final int FIRST_WATCHED = 400_000;
    /** Holds nearly all grants, each over one watched user. */
    static final Requester SINGLES = Requester.trusted(Country.monitor(1_000));
    /** Has as many monitors as a call can have. */
    static final Tsi CROWDED = Country.user(FIRST_WATCHED - 1);

    static final int MONITORS_ON_A_CALL = 256;
    static final int IDENTITIES_PER_REQUEST = 1_024;

    private static final int GRANTS = 100_000;
    private static final int WATCHES = 1_000_000;
    private static final int NAMES = 1_000_000;
    private static final int CALLS = 200_000;
    private static final int NAMED_AREAS = 10_000;
    private static final int FEATURES_PER_FILE = 1_000;
    private static final int GRANTS_PER_BATCH = 10_000;
    private static final int PART_BITS = 4;
    private static final byte EVERY_CALL_AT_ONCE = 0b1011;
    private static final int CALLS_PER_WATCHED_CALL = 8;
    private static final int HEAP_BYTES_PER_SESSION = 16 << 10;
    private static final int EVENTS_AT_ONCE = 32;
    private static final int CALL_IDENTIFIERS = 1 << 14;
    private static final BasicService TO_GROUP = BasicService.speech(CommunicationType.GROUP);
    private static final BasicService TO_USER = BasicService.speech(CommunicationType.INDIVIDUAL);

    private final FelixSwitch host;
    private final int divisor;
    private int groupsWithAreas;

    FullTables(FelixSwitch host, int divisor) {
        this.host = host;
        this.divisor = divisor;
    }

    static <T> T await(CompletionStage<T> stage) {
        return stage.toCompletableFuture().join();
    }

    static List<Tsi> users(int first, int count) {
        return IntStream.range(first, first + count).mapToObj(Country::user).toList();
    }

    int calls() {
        return CALLS / divisor;
    }

    /** Returns how many monitors are joined once every call is up. */
    long sessions() {
        long allowed = Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_SESSION;
        return Math.min(allowed, calls() / CALLS_PER_WATCHED_CALL + MONITORS_ON_A_CALL);
    }

    void importNames(Path file) throws IOException, Gogo.Failure {
        try (Writer csv = Files.newBufferedWriter(file)) {
            csv.write("ssi,name\n");
            for (int user = 0; user < NAMES / divisor; user++) {
                csv.write(Country.user(user).ssi() + "," + Country.nameOf(user) + "\n");
            }
        }
        host.run("ss:import names '" + file + "'");
    }

    void grant() {
        give(MONITORS_ON_A_CALL, at -> listening(Country.monitor(at), CROWDED));
        int room = GRANTS / divisor - host.service(Grants.class).list().size();
        give(room, at -> listening(SINGLES.identity(), Country.user(FIRST_WATCHED + at)));
    }

    void watch() {
        for (int monitor = 0; monitor < MONITORS_ON_A_CALL; monitor++) {
            watch(Requester.trusted(Country.monitor(monitor)), List.of(CROWDED));
        }
        watch(SINGLES, users(FIRST_WATCHED, IDENTITIES_PER_REQUEST));
    }

    /** Stores the other watches as a restore would, since activating them takes minutes. */
    void restoreWatches() throws NoSuchAlgorithmException {
        Store store = host.service(Store.class);
        Table table = store.table("dl.watches");
        MessageDigest sha256 = MessageDigest.getInstance("SHA-256");
        int first = FIRST_WATCHED + IDENTITIES_PER_REQUEST;
        long[] keys = IntStream.range(first, FIRST_WATCHED + WATCHES / divisor - MONITORS_ON_A_CALL)
                .mapToLong(user -> {
                    sha256.update(watchRow(user), 1, 2 * Long.BYTES);
                    return ByteBuffer.wrap(sha256.digest()).getLong();
                })
                .toArray();
        // The database is much faster when a commit's keys lie together.
        for (int part = 0; part < 1 << PART_BITS; part++) {
            SortedMap<Long, Change> rows = new TreeMap<>();
            for (int at = 0; at < keys.length; at++) {
                if (keys[at] >>> (Long.SIZE - PART_BITS) == part) {
                    rows.put(keys[at], table.put(keys[at], watchRow(first + at)));
                }
            }
            await(store.commitAndAnnounce(List.copyOf(rows.values())));
        }
    }

    /** Imports small squares, in files of the most features. */
    void importNamedAreas(Path file) throws IOException, Gogo.Failure {
        for (int first = 0; first < NAMED_AREAS / divisor; first += FEATURES_PER_FILE) {
            Files.writeString(
                    file,
                    IntStream.range(first, Math.min(NAMED_AREAS / divisor, first + FEATURES_PER_FILE))
                            .mapToObj(FullTables::feature)
                            .collect(joining(",", "{\"type\":\"FeatureCollection\",\"features\":[", "]}")));
            host.run("as:import '" + file + "'");
        }
    }

    /** Gives further groups different lists of the most sites; false once the heap has no room for one. */
    boolean defineAreas(int count) {
        for (int last = groupsWithAreas + count; groupsWithAreas < last; groupsWithAreas++) {
            int own = Area.SiteList.MAX_SITES + groupsWithAreas;
            int[] sites = IntStream.rangeClosed(1, Area.SiteList.MAX_SITES)
                    .map(site -> site < Area.SiteList.MAX_SITES ? site : own)
                    .toArray();
            Map<Integer, Definition> area = Map.of(1, Definition.of(Area.SiteList.of(sites)));
            try {
                await(host.service(AreaSelection.class)
                        .define(OPERATOR, List.of(Country.group(groupsWithAreas)), area, Assignment.NONE));
            } catch (CompletionException e) {
                Figures.check(
                        e.getCause() instanceof RefusedException && e.toString().contains("memory"), e.toString());
                return false;
            }
        }
        return true;
    }

    void connect(int first, int last) {
        for (int from = first; from <= last; from += EVENTS_AT_ONCE) {
            for (CallEvent.Kind kind : List.of(CallEvent.Kind.SET_UP, CallEvent.Kind.CONNECT)) {
                report(kind, from, Math.min(last, from + EVENTS_AT_ONCE - 1));
            }
        }
    }

    /** In the call that has the most monitors. */
    void grantTheFloor() {
        report(CallEvent.Kind.GRANT, calls(), calls());
    }

    /** Reports one event of each of these calls, a few at a time so that no queue forms. */
    void report(CallEvent.Kind kind, int first, int last) {
        SupplementaryServices core = host.service(SupplementaryServices.class);
        List<CompletableFuture<?>> decided = new ArrayList<>();
        for (int id = first; id <= last; id++) {
            decided.add(core.decide(CallEvent.of(kind, call(id))).toCompletableFuture());
            if (decided.size() == EVENTS_AT_ONCE || id == last) {
                decided.forEach(CompletableFuture::join);
                decided.clear();
            }
        }
    }

    /** The last call is the crowded user's. One in eight is another watched user's, and one in four a group's. */
    private Call call(int id) {
        // Core ignores a call that it has seen released, so each size of table has its own numbers.
        long number = id + ((long) divisor << Integer.SIZE);
        boolean watched = id % CALLS_PER_WATCHED_CALL == 1;
        Party caller = Party.of(id == calls() ? CROWDED : Country.user(watched ? FIRST_WATCHED + id : id));
        int group = id % CALL_IDENTIFIERS;
        host.exchange().groupIsCalled(id, group);
        Call.Builder call = id % 4 == 2
                ? Call.builder(number, caller, Party.of(Country.group(group)), TO_GROUP)
                : Call.builder(number, caller, Party.of(Country.user(id + 1)), TO_USER);
        return call.airIdentifier(id % CALL_IDENTIFIERS)
                .talker(Talker.of(caller))
                .build();
    }

    private static String feature(int index) {
        double west = 6 + index % 100 * 0.08;
        double south = 47 + Math.floorDiv(index, 100) * 0.08;
        return String.format(Locale.ROOT, """
                {"type":"Feature","properties":{"name":"district %d"},"geometry":{"type":"Polygon","coordinates":
                [[[%2$f,%3$f],[%4$f,%3$f],[%4$f,%5$f],[%2$f,%5$f],[%2$f,%3$f]]]}}""", index, west, south, west + 0.08, south + 0.08);
    }

    private byte[] watchRow(int user) {
        Requester monitor = user < FIRST_WATCHED + singles() ? SINGLES : OPERATOR;
        return ByteBuffer.allocate(3 + 2 * Long.BYTES)
                .put((byte) 1)
                .putLong(monitor.identity().packed())
                .putLong(Country.user(user).packed())
                .put(EVERY_CALL_AT_ONCE)
                .array();
    }

    private int singles() {
        return GRANTS / divisor - 2 * MONITORS_ON_A_CALL;
    }

    void watch(Requester monitor, List<Tsi> parties) {
        await(host.service(DiscreetListening.class).activate(monitor, parties, Watch.EVERYTHING))
                .forEach(result -> Figures.check(result.outcome() == Outcome.DONE, "a watch got " + result.outcome()));
    }

    private void give(int count, IntFunction<Grant> grant) {
        for (int first = 0; first < count; first += GRANTS_PER_BATCH) {
            List<Grant> some = IntStream.range(first, Math.min(count, first + GRANTS_PER_BATCH))
                    .mapToObj(grant)
                    .toList();
            await(host.service(Grants.class)
                    .apply(OPERATOR.identity(), new GrantBatch("a benchmark", some, Set.of(), List.of(), List.of())));
        }
    }

    private static Grant listening(Tsi holder, Tsi target) {
        IdentityRange over = new IdentityRange(target.mni(), target.ssi(), target.ssi());
        return new Grant(0, holder, DiscreetListening.LISTEN, over, Optional.empty());
    }
}
