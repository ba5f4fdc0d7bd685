package tetra.ss.core.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.core.audit.Trails.details;
import static tetra.ss.core.audit.Trails.event;
import static tetra.ss.core.audit.Trails.lines;
import static tetra.ss.core.audit.Trails.query;
import static tetra.ss.core.audit.Trails.search;
import static tetra.ss.core.audit.Trails.write;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditMatch;
import tetra.ss.api.audit.AuditQuery;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.grant.GrantReference;
import tetra.ss.rig.Rig;

/** The index finds what a scan would, in the store and in the archive. */
class TrailSearchTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @Test
    void theIndexAgreesWithAScanBeforeAndAfterArchiving() {
        Random random = new Random(17);
        for (int day = 0; day < 7; day++) {
            write(rig, Stream.generate(() -> any(random)).limit(10_000).toArray(AuditEvent[]::new));
            rig.clock().jump(Duration.ofDays(1));
        }
        List<AuditRecord> all = lines(rig).stream().map(AuditRecord::parse).toList();
        String day = all.get(25_000).time().toString().substring(0, 10);
        Runnable compare = () -> Stream.of(
                        "about=4095",
                        "about=4096",
                        "about=901-2-4096",
                        "about=9007",
                        "about=16777215",
                        "ref=w-3",
                        "from=" + day + " until=" + day,
                        "about=5000 from=" + day)
                .map(text -> text.split(" ", -1))
                .forEach(words -> assertThat(search(rig, words).stream()
                                .map(AuditMatch::record)
                                .filter(found -> found.number() <= all.size())
                                .toList())
                        .as(words[0])
                        .isNotEmpty()
                        .isEqualTo(all.stream().filter(query(words)::matches).toList()));

        compare.run();
        assertThat(rig.store().journal("audit-index").last()).isPresent();
        compare.run();
        assertThat(rig.core().trail().archive(Rig.DISPATCHER, all.get(35_000).time()))
                .isBetween(30_000L, 30_100L);
        compare.run();
        assertThat(search(rig, "permission=test.try", "from=" + day, "until=" + day))
                .hasSize(10_000);

        rig.core().trail().archive(Rig.DISPATCHER, Instant.MAX);
        assertThat(rig.store().journal("audit-index").last()).isEmpty();
        assertThat(rig.store().journal("audit").read(1, 100)).hasSizeLessThan(5);
        compare.run();
    }

    @Test
    void readsAreLeftOutUnlessAskedFor() {
        assertThatThrownBy(() -> rig.core().trail().read(Rig.user(1002), line -> {}))
                .hasMessageContaining("no grant");
        search(rig);

        assertThat(details(rig, "about=1001")).doesNotContain("trail read", "no grant");
        assertThat(details(rig, "about=1002")).contains("no grant");
        assertThat(details(rig, "about=1001", "reads=true")).contains("trail read", "no grant");
        assertThat(details(rig, "permission=audit.read")).contains("trail read");
    }

    @Test
    void aSearchGoesOnAfterItsLastPage() {
        write(rig, event(1, "5", "a"), event(1, "5", "b"), event(1, "5", "c"));
        List<AuditMatch> pages = new ArrayList<>();
        AuditQuery query = query("permission=test.try");
        rig.core().trail().search(Rig.DISPATCHER, query, "", 0, match -> !pages.add(match));
        assertThat(pages).hasSize(1);
        rig.core()
                .trail()
                .search(
                        Rig.DISPATCHER,
                        query,
                        pages.get(0).chain(),
                        pages.get(0).record().number(),
                        pages::add);

        assertThat(pages).extracting(match -> match.record().event().detail()).containsExactly("a", "b", "c");
    }

    @Test
    void recordsThatAreArchivedDuringASearchAreFoundOnce() {
        write(rig, Stream.generate(() -> event(1, "5", "x")).limit(2_000).toArray(AuditEvent[]::new));
        List<Long> numbers = new ArrayList<>();
        List<String> warnings = rig.core()
                .trail()
                .search(Rig.DISPATCHER, query("about=5", "permission=test.try"), "", 0, match -> {
                    if (numbers.size() == 10) {
                        rig.core().trail().archive(Rig.DISPATCHER, Instant.MAX);
                    }
                    return numbers.add(match.record().number());
                });

        assertThat(warnings).isEmpty();
        assertThat(numbers).hasSize(2_000).doesNotHaveDuplicates();
    }

    private static AuditEvent any(Random random) {
        int first = 4_000 + random.nextInt(2_000);
        int length = random.nextInt(50) == 0 ? 1 << random.nextInt(24) : 0;
        String target = (random.nextInt(4) == 0 ? "901-2-" : "") + first + ".." + (first + length);
        return event(9_000 + random.nextInt(50), target, GrantReference.label(1, "W-" + random.nextInt(100)));
    }
}
