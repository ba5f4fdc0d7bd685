package tetra.ss.core.audit;

import static java.util.stream.Collectors.joining;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tetra.ss.api.audit.AuditChain;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditQuery;
import tetra.ss.api.audit.AuditRecord;
import tetra.ss.api.audit.CaseFile;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.text.Printable;

/** Collects one case. It reads every record and checks its seal, so that the signature does not rest on the index. */
final class CaseExport {
    static final int MAX_RECORDS = 100_000;

    private static final String COLUMNS = "chain\tnumber\ttime\tkind\tpermission\tactor\tholder\ttarget\tdetail\tseal";

    private record Row(Instant time, String text) {}

    private final AuditQuery query;
    private final Mni home;
    private final List<Row> rows = new ArrayList<>();
    private final List<String> findings = new ArrayList<>();

    CaseExport(AuditQuery query, Mni home) {
        if (query.kind().isPresent()
                || query.permission().isPresent()
                || query.reads()
                || query.equals(AuditQuery.ALL)) {
            throw new RefusedException(
                    Refusal.INVALID, "a case is chosen by about, ref, from or until, and by nothing else");
        }
        this.query = query;
        this.home = home;
    }

    /** Returns how many records the case has. */
    int collect(Chains chains, List<AuditChain> keys) {
        CaseScope scope = new CaseScope(query, grantChanges(chains));
        CaseRedaction redaction = new CaseRedaction(scope, home);
        for (Chains.Chain chain : chains.all()) {
            SealCheck seals = new SealCheck(keys);
            ChainWalk.Visitor visitor = (number, line) -> {
                Optional<AuditRecord> record = SealCheck.parse(line);
                SealCheck.Result seal = seals.accept(number, line, record);
                record.filter(scope::includes).ifPresent(found -> add(chain.name(), found, seal, redaction));
                return true;
            };
            new ChainWalk(
                            chains,
                            chain,
                            Lookup.EVERYTHING,
                            visitor,
                            warning -> findings.add("# warning: " + Printable.escape(warning)))
                    .run(1, Long.MAX_VALUE);
            findings.add("# chain " + chain.name() + ": " + seals.summary());
        }
        rows.sort(Comparator.comparing(Row::time));
        return rows.size();
    }

    /** Returns the whole file. */
    List<String> lines(String exporter, String node, Instant now, SigningKey key) {
        List<String> lines = new ArrayList<>(List.of(CaseFile.FIRST_LINE, "# network: " + home));
        query.about().ifPresent(who -> lines.add("# about: " + who));
        query.reference().ifPresent(text -> lines.add("# reference: " + Printable.quote(text)));
        query.from().ifPresent(moment -> lines.add("# from: " + moment));
        query.until().ifPresent(moment -> lines.add("# before: " + moment));
        lines.add("# exported: " + now.truncatedTo(ChronoUnit.SECONDS) + " by " + exporter + " on node " + node);
        lines.add("# records: " + rows.size());
        lines.addAll(findings);
        lines.add("# signed with key: " + key.fingerprint());
        lines.add(COLUMNS);
        rows.forEach(row -> lines.add(row.text()));
        lines.add(CaseFile.signatureLine(lines, key.secret()));
        return lines;
    }

    private List<AuditRecord> grantChanges(Chains chains) {
        List<AuditRecord> found = new ArrayList<>();
        if (query.reference().isPresent()) {
            for (AuditEvent.Kind kind : List.of(AuditEvent.Kind.GRANTED, AuditEvent.Kind.REVOKED)) {
                AuditQuery changes = new AuditQuery(
                        Optional.empty(),
                        Optional.of(kind),
                        Optional.empty(),
                        query.reference(),
                        Optional.empty(),
                        Optional.empty(),
                        false);
                TrailSearch.run(chains, changes, "", 0, match -> found.add(match.record()));
            }
        }
        return found;
    }

    private void add(String chain, AuditRecord record, SealCheck.Result seal, CaseRedaction redaction) {
        if (rows.size() == MAX_RECORDS) {
            throw new RefusedException(
                    Refusal.INVALID, "a case has at most " + MAX_RECORDS + " records; export it in shorter periods");
        }
        AuditEvent event = record.event();
        String text = Stream.of(
                        chain,
                        record.number(),
                        record.time(),
                        event.kind(),
                        event.permission(),
                        event.actor(),
                        event.holder(),
                        redaction.target(event),
                        redaction.detail(event),
                        seal)
                .map(String::valueOf)
                .collect(joining("\t"));
        rows.add(new Row(record.time(), text));
    }
}
