package tetra.ss.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tetra.ss.api.audit.ArchiveName;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditMatch;
import tetra.ss.api.audit.AuditQuery;
import tetra.ss.api.grant.GrantBatch;
import tetra.ss.api.grant.GrantReference;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

/** What a search by identity costs as the trail grows, and what a record takes on disk. */
final class AuditSuite implements Suite {
    private static final String NETWORK = """
            network 901-1
            site 1 52.52 13.40
            user 9001 site 1
            grant 9001 audit.read 901-1-all
            grant 9001 audit.manage 901-1-all
            """;
    private static final Mni HOME = new Mni(901, 1);
    private static final Requester AUDITOR = Requester.trusted(HOME.tsi(9001));
    private static final Permission LISTEN = new Permission("dl.listen");
    private static final AuditQuery WANTED = AuditQuery.parse(Map.of("about", "1001"), HOME);
    private static final int MATCHES = 100;
    private static final int ROUNDS = 201;

    @Override
    public Map<String, Double> measure(boolean quick) throws IOException {
        int many = quick ? 200_000 : 3_000_000;
        System.err.println("Searching " + many / 10 + " and " + many + " audit records");
        Map<String, Double> figures = new LinkedHashMap<>();
        try (Switch small = new Switch(NETWORK);
                Switch large = new Switch(NETWORK)) {
            fill(small, many / 10);
            fill(large, many);
            search(small);
            // The lab's clock stands still, so nothing was indexed in the background.
            figures.put("auditFirstSearchMillis", search(large));
            double[] few = new double[ROUNDS];
            double[] tenTimes = new double[ROUNDS];
            for (int round = 0; round < ROUNDS; round++) {
                few[round] = search(small);
                tenTimes[round] = search(large);
            }
            figures.put("auditSearchCostAtTenTimesRecords", median(tenTimes) / median(few));
            figures.put("auditSearchMillis", median(tenTimes));
            figures.put(
                    "auditStoreBytesPerRecord",
                    (double) Files.size(large.folder().resolve("store.db")) / many);

            large.core().trail().archive(AUDITOR, Instant.MAX);
            try (Stream<Path> files = Files.list(large.folder().resolve(ArchiveName.DEFAULT_FOLDER))) {
                figures.put(
                        "auditArchiveBytesPerRecord",
                        files.mapToDouble(file -> file.toFile().length()).sum() / many);
            }
            figures.put(
                    "auditArchivedSearchMillis",
                    median(IntStream.range(0, 11)
                            .mapToDouble(round -> search(large))
                            .toArray()));
        }
        return figures;
    }

    /** Starts and ends of sessions on 100,000 targets. Those of the wanted one are spread over the whole trail. */
    private static void fill(Switch node, int records) {
        Random random = new Random(1);
        List<AuditEvent> batch = new ArrayList<>();
        for (int session = 0; session < records / 2; session++) {
            int target = session % (records / MATCHES) == 0 ? 1001 : 1_000_000 + random.nextInt(100_000);
            Tsi listener = HOME.tsi(9_100 + random.nextInt(100));
            IdentityRange over = new IdentityRange(HOME, target, target);
            String detail = "session " + session + ", call " + (7L * session) + ", "
                    + GrantReference.label(target % 100_000, "W-2030/" + target % 100_000);
            batch.add(new AuditEvent(AuditEvent.Kind.STARTED, LISTEN, listener, listener, over, detail + ": attached"));
            batch.add(new AuditEvent(
                    AuditEvent.Kind.ENDED,
                    LISTEN,
                    listener,
                    listener,
                    over,
                    detail + ", lasted " + random.nextInt(60_000) / 1_000.0 + " s: call released"));
            if (batch.size() == 10_000) {
                Switch.await(node.core()
                        .grants()
                        .apply(
                                AUDITOR.identity(),
                                new GrantBatch("a benchmark", List.of(), Set.of(), batch, List.of())));
                batch.clear();
            }
        }
    }

    /** Returns the milliseconds of one search, with the record of the reading. */
    private static double search(Switch node) {
        List<AuditMatch> found = new ArrayList<>();
        long start = System.nanoTime();
        node.core().trail().search(AUDITOR, WANTED, "", 0, found::add);
        double millis = (System.nanoTime() - start) / 1e6;
        if (found.stream()
                        .filter(match -> match.record().event().permission().equals(LISTEN))
                        .count()
                != MATCHES) {
            throw new IllegalStateException("the search did not find the " + MATCHES + " records");
        }
        return millis;
    }

    private static double median(double[] values) {
        Arrays.sort(values);
        return values[values.length / 2];
    }
}
