package tetra.ss.console.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static tetra.ss.api.audit.AuditEvent.Kind.DONE;
import static tetra.ss.api.audit.AuditEvent.Kind.ENDED;
import static tetra.ss.api.audit.AuditEvent.Kind.STARTED;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditMatch;
import tetra.ss.api.audit.AuditQuery;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.console.view.SessionHistory.Entry;

class SessionHistoryTest {
    private static final Mni HOME = new Mni(901, 1);
    private static final Tsi LISTENER = Tsi.parse("9001", HOME);
    private static final Permission LISTEN = new Permission("x.listen");

    private final List<AuditMatch> trail = new ArrayList<>();

    @Test
    void aStartAndItsEndAreOneEntryAndAWatchIsNone() {
        add(5, STARTED, "1001", "watch on speech");
        add(10, STARTED, "1002", "session 7, grant 5 (ref \"A: grant 9, call 1\") through 901-1-1001: owner");
        add(15, DONE, "1002", "session 7, call 3, grant 5: a remark");
        add(
                22,
                ENDED,
                "1002",
                "session 7, call 3, grant 5 (ref \"A: grant 9, call 1\") through 901-1-1001, lasted 12.040 s: call released; by console:anna");

        Entry only = entries(Map.of(), 9).get(0);

        assertThat(entries(Map.of(), 9)).hasSize(1);
        assertThat(only.start()).contains(at(10));
        assertThat(only.duration()).contains(Duration.ofMillis(12_040));
        assertThat(only.detail().call()).contains(3L);
        assertThat(only.detail().grant()).contains(5L);
        assertThat(only.detail().through()).contains("901-1-1001");
        assertThat(only.ending()).isEqualTo("call released; by console:anna");
    }

    @Test
    void recordsOfTheFirstReleaseAndConsentsGivenToOtherNetworksHaveADurationToo() {
        add(10, STARTED, "1001", "session 1, call 3: attached");
        add(11, STARTED, "1001", "session 1 of network 901-2, group 901-1-2001, grant 4: consent to attach given");
        add(13, ENDED, "1001", "session 1, call 3: call released");
        add(
                31,
                ENDED,
                "1001",
                "session 1 of network 901-2, group 901-1-2001, grant 4, lasted 20.000 s: consent to attach ended");

        assertThat(entries(Map.of(), 9))
                .extracting(entry -> entry.duration().orElseThrow().toSeconds())
                .containsExactly(20L, 3L);
    }

    @Test
    void aPeriodHasEverySessionThatReachesIntoIt() {
        session(1, 0, 9);
        session(2, 1, 50);
        session(3, 20, 21);
        add(2, STARTED, "1001", "session 4, grant 5: owner");

        assertThat(entries(Map.of("from", at(10).toString(), "until", at(20).toString()), 9))
                .extracting(entry -> entry.detail().session())
                .containsExactly("session 4", "session 2");
    }

    @Test
    void aSessionThatACrashEndedIsNeitherRunningNorTakenForALaterOneWithItsNumber() {
        add(10, STARTED, "1001", "session 1, grant 5: owner");
        add(
                90,
                ENDED,
                SessionHistory.CORE_START,
                "1..9999",
                "core did not stop cleanly: every earlier session has ended");
        session(1, 100, 105);
        add(200, STARTED, "1001", "session 2, grant 5: owner");

        assertThat(entries(Map.of(), 9))
                .extracting(Entry::time, Entry::end, Entry::duration)
                .containsExactly(
                        tuple(at(200), Optional.empty(), Optional.empty()),
                        tuple(at(100), Optional.of(at(105)), Optional.of(Duration.ofSeconds(5))),
                        tuple(at(10), Optional.of(at(90)), Optional.empty()));
    }

    @Test
    void partiesWhoStartedInOneRecordMayEndInSeveral() {
        add(10, STARTED, "1001..1100", "session 1, grant 5: attached");
        add(12, ENDED, "1001", "session 1, grant 5, lasted 2.000 s: left");
        assertThat(entries(Map.of("about", "1001"), 9))
                .allMatch(entry -> entry.end().isPresent())
                .hasSize(1);
        assertThat(entries(Map.of(), 9)).anyMatch(entry -> entry.end().isEmpty());

        add(20, ENDED, "1002..1100", "session 1, grant 5, lasted 10.000 s: call released");
        assertThat(entries(Map.of(), 9))
                .allMatch(entry -> entry.end().isPresent())
                .hasSize(2);
    }

    @Test
    void onlyTheNewestAreKept() {
        IntStream.range(0, 5).forEach(number -> session(number, number * 10, number * 10 + 1));

        assertThat(entries(Map.of(), 2)).extracting(Entry::time).containsExactly(at(40), at(30));
    }

    private List<Entry> entries(Map<String, String> conditions, int max) {
        SessionHistory history = new SessionHistory(AuditQuery.parse(conditions, HOME), max);
        trail.forEach(history::add);
        return history.finish();
    }

    private void session(int number, int start, int end) {
        add(start, STARTED, "1001", "session " + number + ", grant 5: owner");
        add(end, ENDED, "1001", "session " + number + ", grant 5, lasted " + (end - start) + ".000 s: call released");
    }

    private void add(int second, AuditEvent.Kind kind, String target, String detail) {
        add(second, kind, LISTEN, target, detail);
    }

    private void add(int second, AuditEvent.Kind kind, Permission permission, String target, String detail) {
        AuditEvent event =
                new AuditEvent(kind, permission, LISTENER, LISTENER, IdentityRange.parse(target, HOME), detail);
        trail.add(new AuditMatch("node", new AuditRecord(trail.size() + 1, at(second), event, "0".repeat(64))));
    }

    private static Instant at(int second) {
        return Instant.parse("2026-01-01T00:00:00Z").plusSeconds(second);
    }
}
