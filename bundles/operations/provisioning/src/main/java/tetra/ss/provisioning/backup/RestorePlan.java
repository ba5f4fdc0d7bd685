package tetra.ss.provisioning.backup;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.GrantBatch;
import tetra.ss.provisioning.rows.GrantRows;
import tetra.ss.provisioning.rows.GrantRows.Terms;

/** One restore: worked out in full, and then made in one commit with its audit records. */
final class RestorePlan {
    private final Manifest manifest;
    private final GrantRows grantRows;
    private final TableChanges tables;
    private final List<Terms> give = new ArrayList<>();
    private final List<Grant> revoke = new ArrayList<>();

    RestorePlan(Manifest manifest, GrantRows grantRows, TableChanges tables) {
        this.manifest = manifest;
        this.grantRows = grantRows;
        this.tables = tables;
    }

    /** Grants compare by what they allow, and by their reference. One that comes back is given anew, so no id is ever used twice. */
    void compareGrants(List<Terms> saved, List<Grant> current, Instant now) {
        Set<Terms> wanted = Set.copyOf(saved);
        Set<Terms> held = current.stream().map(grantRows::terms).collect(Collectors.toSet());
        saved.stream()
                .distinct()
                .filter(terms -> terms.grant().holdsAt(now) && !held.contains(terms))
                .forEach(give::add);
        current.stream()
                .filter(grant -> grant.holdsAt(now) && !wanted.contains(grantRows.terms(grant)))
                .forEach(revoke::add);
    }

    /** The records name the file and where its trail ended, which ties a new machine's trail to the lost one's. */
    GrantBatch batch(String digest, Function<String, AuditEvent> record) {
        List<AuditEvent> events = new ArrayList<>();
        events.add(record.apply("restored the back-up of " + manifest.made() + ", SHA-256 " + digest));
        manifest.heads()
                .forEach((node, head) -> events.add(record.apply("its trail of node " + node + " ended at " + head)));
        events.addAll(tables.events());
        Set<Long> ids = revoke.stream().map(Grant::id).collect(Collectors.toSet());
        return new GrantBatch("a back-up", give.stream().map(Terms::grant).toList(), ids, events, tables.changes());
    }

    /** Returns one for each grant that the batch gives. */
    List<String> references() {
        return give.stream().map(Terms::reference).toList();
    }

    /** Says what changes. Grants are spelt out, since one that comes back may have been revoked for a reason. */
    List<String> summary() {
        List<String> lines = new ArrayList<>(tables.summary());
        if (!give.isEmpty() || !revoke.isEmpty()) {
            lines.add("grants: " + give.size() + " given, " + revoke.size() + " revoked");
            give.forEach(grant -> lines.add(line("given", grant)));
            revoke.forEach(grant -> lines.add(line("revoked", grantRows.terms(grant))));
        }
        return lines.isEmpty() ? List.of("nothing differs") : lines;
    }

    private String line(String verb, Terms grant) {
        return "  " + verb + " " + String.join(" ", grantRows.cells(grant)).strip();
    }
}
