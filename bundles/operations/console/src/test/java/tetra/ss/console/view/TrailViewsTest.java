package tetra.ss.console.view;

import static org.assertj.core.api.Assertions.assertThat;
import static tetra.ss.api.audit.AuditEvent.Kind.DONE;
import static tetra.ss.api.audit.AuditEvent.Kind.ENDED;
import static tetra.ss.api.audit.AuditEvent.Kind.STARTED;
import static tetra.ss.console.view.BoundedSearch.MAX_RECORDS;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditHead;
import tetra.ss.api.audit.AuditMatch;
import tetra.ss.api.audit.AuditQuery;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Tsi;

/** What the views read of a long trail. A single node's chain has no name, and "/old" is from before a restore. */
class TrailViewsTest {
    private static final long LENGTH = 3L * MAX_RECORDS;
    private static final String SEAL = "0".repeat(64);
    private static final AuditEvent OTHER = event(DONE, "x.manage", "9002", "1005", "defined");

    private final Map<String, AuditEvent> events = new HashMap<>();
    private long readWithoutIndex;

    @Test
    void whoListenedToAnyoneReadsPartOfEachChainAndSaysSo() {
        session(LENGTH - MAX_RECORDS, "1001");
        session(LENGTH - MAX_RECORDS + 1, "1002");

        SessionsView view = SessionsView.of(request(Map.of("permission", "x.listen")));

        assertThat(view.sessions()).extracting(SessionsView.Heard::target).containsExactly("1002");
        assertThat(view.warnings())
                .satisfiesExactly(
                        first -> assertThat(first).contains("newest 100,000 records of this node"),
                        second -> assertThat(second).contains("oldest 100,000 records of /old"));
        assertThat(readWithoutIndex).isLessThan(2L * MAX_RECORDS + 10);
        assertThat(SessionsView.of(request(Map.of("permission", "y.listen"))).sessions())
                .isEmpty();
    }

    @Test
    void aCrashEndsASessionUnderEveryFilterAndIsFoundThroughTheIndex() {
        put(5, event(STARTED, "x.listen", "901-2-1101", "1001", "session 1, grant 5 (ref \"W-1\"): attached"));
        put(6, event(ENDED, "core.start", "0", "all", "core did not stop cleanly"));

        for (Map<String, String> filter : List.of(
                Map.of("ref", "W-1"),
                Map.of("about", "901-2-1101"),
                Map.of("about", "1001", "permission", "x.listen"))) {
            assertThat(SessionsView.of(request(filter)).sessions())
                    .as("%s", filter)
                    .extracting(SessionsView.Heard::ending)
                    .containsExactly("core did not stop cleanly");
        }
        assertThat(readWithoutIndex).isZero();
    }

    @Test
    void pagesOfOneKindOfRecordAreBoundedAndMeet() {
        session(LENGTH - MAX_RECORDS, "1001");
        session(LENGTH - MAX_RECORDS + 1, "1002");

        AuditView newest = AuditView.of(request(Map.of("kind", "ended")));
        AuditView older = AuditView.of(request(Map.of("kind", "ended", "before", Long.toString(newest.first()))));

        assertThat(newest.entries()).extracting(AuditView.Entry::target).containsExactly("1002");
        assertThat(older.entries()).extracting(AuditView.Entry::target).containsExactly("1001");
        assertThat(readWithoutIndex).isLessThan(2L * MAX_RECORDS + 10);
    }

    private void session(long number, String target) {
        put(number, event(ENDED, "x.listen", "9001", target, "session 1, grant 5, lasted 1.000 s: call released"));
    }

    private void put(long number, AuditEvent event) {
        events.put(Long.toString(number), event);
    }

    private static AuditEvent event(AuditEvent.Kind kind, String permission, String by, String over, String detail) {
        Tsi actor = Tsi.parse(by, Requests.HOME);
        return new AuditEvent(
                kind, new Permission(permission), actor, actor, IdentityRange.parse(over, Requests.HOME), detail);
    }

    @SuppressWarnings("unchecked")
    private PageRequest request(Map<String, String> parameters) {
        return Requests.of(parameters, AuditTrail.class, (proxy, method, with) -> switch (method.getName()) {
            case "nodes" -> List.of("");
            case "head" -> new AuditHead(LENGTH, SEAL);
            case "search" ->
                search((AuditQuery) with[1], (String) with[2], (Long) with[3], (Predicate<AuditMatch>) with[4]);
            default -> throw new UnsupportedOperationException(method.getName());
        });
    }

    private List<String> search(AuditQuery query, String afterChain, long after, Predicate<AuditMatch> matches) {
        for (String chain : afterChain.isEmpty() ? List.of("", "/old") : List.of("/old")) {
            for (long number = chain.equals(afterChain) ? Math.min(after, LENGTH) + 1 : 1; number <= LENGTH; number++) {
                readWithoutIndex += query.about().isEmpty() && query.reference().isEmpty() ? 1 : 0;
                AuditEvent event = events.getOrDefault(chain + number, OTHER);
                if (event.equals(OTHER) && BoundedSearch.isIndexed(query)) {
                    continue;
                }
                AuditRecord record = new AuditRecord(number, Instant.ofEpochSecond(number), event, SEAL);
                if (query.matches(record) && !matches.test(new AuditMatch(chain, record))) {
                    return List.of();
                }
            }
        }
        return List.of();
    }
}
