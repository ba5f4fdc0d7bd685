package tetra.ss.provisioning.rows;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.GrantBatch;
import tetra.ss.api.grant.GrantReference;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.provisioning.Cell;
import tetra.ss.api.provisioning.Column;
import tetra.ss.api.provisioning.Row;
import tetra.ss.api.provisioning.RowKind;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.text.Printable;

/** The grants as rows. An import adds those that are not there yet, as {@code ss:grant} would, and revokes none. */
public final class GrantRows implements RowKind {
    private static final int MAX_WARNINGS = 20;

    /** What a row says: a grant without its id, and its warrant's reference, which may be empty. */
    public record Terms(Grant grant, String reference) {}

    private final Grants grants;
    private final Mni home;
    private final Supplier<Instant> now;

    public GrantRows(Grants grants, Mni home, Supplier<Instant> now) {
        this.grants = grants;
        this.home = home;
        this.now = now;
    }

    public Terms terms(Grant grant) {
        return new Terms(
                new Grant(0, grant.holder(), grant.permission(), grant.over(), grant.until()),
                grants.referenceOf(grant.id()));
    }

    @Override
    public String name() {
        return "grants";
    }

    /** The end is required, so that a misspelt heading cannot turn into grants that never end. */
    @Override
    public List<Column> columns() {
        Stream<Column> required =
                Stream.of("holder", "permission", "over", "until").map(Column::required);
        return Stream.concat(required, Stream.of(Column.optional("reference"))).toList();
    }

    /** Where no grant has a reference, an export has the four columns that older scripts expect. */
    public List<Column> exportedColumns() {
        boolean any = grants.list().stream()
                .anyMatch(grant -> !grants.referenceOf(grant.id()).isEmpty());
        return columns().stream()
                .filter(column -> any || column.use() == Column.Use.REQUIRED)
                .toList();
    }

    @Override
    public Import beginImport(Requester user) {
        if (user.authentication() != Requester.Authentication.AUTHENTICATED) {
            throw new RefusedException(Refusal.NOT_AUTHORIZED, "the user is not authenticated");
        }
        // A row without a reference adds nothing to the same grant with one.
        Set<Terms> known = grants.list().stream()
                .map(this::terms)
                .flatMap(held -> Stream.of(held, new Terms(held.grant(), "")))
                .collect(Collectors.toCollection(HashSet::new));
        List<String> references = new ArrayList<>();
        List<Grant> fresh = new ArrayList<>();
        return new Import() {
            @Override
            public void take(List<Row> rows) {
                for (Row row : rows) {
                    row.read(GrantRows.this::readCurrent).filter(known::add).ifPresent(terms -> {
                        fresh.add(terms.grant());
                        references.add(terms.reference());
                        row.changes();
                    });
                }
                if (fresh.size() > GrantBatch.MAX_GRANTS) {
                    throw new RefusedException(
                            Refusal.INVALID,
                            "one import gives at most " + GrantBatch.MAX_GRANTS + " grants; split the file");
                }
            }

            @Override
            public List<String> notes() {
                List<String> warnings = fresh.stream()
                        .flatMap(grant -> grants.warningsAbout(grant.holder(), grant.permission()).stream())
                        .distinct()
                        .toList();
                Stream<String> rest = warnings.size() > MAX_WARNINGS
                        ? Stream.of("and " + (warnings.size() - MAX_WARNINGS) + " more")
                        : Stream.empty();
                return Stream.concat(warnings.stream().limit(MAX_WARNINGS), rest)
                        .map(warning -> "warning: " + warning)
                        .toList();
            }

            @Override
            public void commit() {
                if (!fresh.isEmpty()) {
                    Stages.await(grants.apply(
                            user.identity(),
                            new GrantBatch("an import", fresh, Set.of(), List.of(), List.of()),
                            references));
                }
            }
        };
    }

    /** A grant to listen hints at who is listened to, so others' grants are for those who may read the trail. */
    @Override
    public void export(Requester user, Consumer<List<String>> rows) {
        boolean auditor = Stages.await(grants.permits(user, AuditTrail.READ, IdentityRange.allOf(home)));
        boolean known = user.authentication() == Requester.Authentication.AUTHENTICATED;
        Instant moment = now.get();
        grants.list().stream()
                .filter(grant -> grant.holdsAt(moment)
                        && (auditor || (known && grant.holder().equals(user.identity()))))
                .map(grant -> cells(terms(grant)))
                .distinct()
                .forEach(rows);
    }

    /** Returns a grant's row. */
    public List<String> cells(Terms terms) {
        Grant grant = terms.grant();
        return List.of(
                atHome(grant.holder().toString()),
                grant.permission().name(),
                atHome(grant.over().toString()),
                grant.until()
                        .map(end -> end.toString().replace("T00:00:00Z", ""))
                        .orElse(""),
                terms.reference());
    }

    /** Reads what {@link #cells} wrote, from the cell of each column. */
    public Terms read(Function<String, Cell> cells) {
        Cell until = cells.apply("until");
        Grant grant = new Grant(
                0,
                cells.apply("holder").identity(),
                new Permission(cells.apply("permission").word()),
                range(cells.apply("over").word()),
                until.isEmpty() ? Optional.empty() : Optional.of(until.moment()));
        return new Terms(grant, GrantReference.check(cells.apply("reference").text()));
    }

    private IdentityRange range(String word) {
        try {
            return IdentityRange.parse(word, home);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "over " + Printable.excerpt(word)
                            + " is not an identity, a rising range such as 1001..1004, all or 901-2-all",
                    e);
        }
    }

    private String atHome(String text) {
        String prefix = home + "-";
        return text.startsWith(prefix) ? text.substring(prefix.length()) : text;
    }

    private Terms readCurrent(Row row) {
        if (!row.has("until")) {
            throw new IllegalArgumentException("the row ends before its until; for no end, add a separator");
        }
        Terms terms = read(row::cell);
        if (!terms.grant().holdsAt(now.get())) {
            throw new IllegalArgumentException(
                    "until " + Printable.excerpt(row.cell("until").text()) + " has passed");
        }
        return terms;
    }
}
