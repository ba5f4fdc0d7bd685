package tetra.ss.core.audit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditMatch;
import tetra.ss.api.audit.AuditQuery;
import tetra.ss.api.grant.GrantBatch;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.rig.Rig;

/** What the tests of the trail share. */
final class Trails {
    static final Permission TRY = new Permission("test.try");

    private Trails() {}

    static AuditEvent event(int actor, String target, String detail) {
        return new AuditEvent(
                AuditEvent.Kind.DONE, TRY, Rig.id(actor), Rig.id(actor), IdentityRange.parse(target, Rig.HOME), detail);
    }

    static void write(Rig rig, AuditEvent... events) {
        Rig.await(rig.core()
                .grants()
                .apply(Rig.id(9001), new GrantBatch("a test", List.of(), Set.of(), List.of(events), List.of())));
    }

    /** Reads conditions such as {@code about=1001}. */
    static AuditQuery query(String... conditions) {
        Map<String, String> words = new HashMap<>();
        Stream.of(conditions).map(one -> one.split("=", 2)).forEach(pair -> words.put(pair[0], pair[1]));
        return AuditQuery.parse(words, Rig.HOME);
    }

    static List<AuditMatch> search(Rig rig, String... conditions) {
        List<AuditMatch> found = new ArrayList<>();
        assertThat(rig.core().trail().search(Rig.DISPATCHER, query(conditions), "", 0, found::add))
                .isEmpty();
        return found;
    }

    static List<String> details(Rig rig, String... conditions) {
        return search(rig, conditions).stream()
                .map(match -> match.record().event().detail())
                .toList();
    }

    static List<String> lines(Rig rig) {
        List<String> lines = new ArrayList<>();
        rig.core().trail().read(Rig.DISPATCHER, lines::add);
        return lines;
    }

    static List<String> exportCase(Rig rig, String... conditions) {
        List<String> lines = new ArrayList<>();
        rig.core().trail().exportCase(Rig.DISPATCHER, query(conditions), lines::add);
        return lines;
    }

    static void assertSealed(Rig rig) {
        assertThat(exportCase(rig, "about=77"))
                .anyMatch(line -> line.matches("# chain single: all \\d+ records are there, and their seals are good"));
    }
}
