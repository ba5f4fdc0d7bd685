package tetra.ss.as;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import tetra.ss.api.provisioning.Column;
import tetra.ss.api.provisioning.Row;
import tetra.ss.api.provisioning.RowKind;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.Bulk;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.Result;
import tetra.ss.as.shell.AreaCells;
import tetra.ss.as.store.Definitions;
import tetra.ss.as.store.Keys;
import tetra.ss.as.store.Regions;
import tetra.ss.as.store.Shape;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;
import tetra.ss.kit.pdu.Empty;

/** Definitions as rows, one for each party and area number. An import defines, and assigns nothing to radios. */
final class AreaRows implements RowKind {
    private static final int MAX_WARNINGS = 20;
    private static final int SHAPES_PER_STEP = 32;

    private record Wanted(Row row, Tsi party, int number, Optional<Definition> definition, Optional<Shape> shape) {
        /** Tells two rows apart without spelling out a long list. */
        String summary() {
            return shape.map(Shape::digest) + " " + definition.map(Definition::importantUsers);
        }
    }

    private final ServiceContext context;
    private final Definitions definitions;
    private final Regions regions;
    private final AreaSiteCache cache;
    private final Management management;
    private final AreaWarnings warnings;

    AreaRows(
            ServiceContext context,
            Definitions definitions,
            Regions regions,
            AreaSiteCache cache,
            Management management,
            AreaWarnings warnings) {
        this.warnings = warnings;
        this.context = context;
        this.definitions = definitions;
        this.regions = regions;
        this.cache = cache;
        this.management = management;
    }

    @Override
    public String name() {
        return "areas";
    }

    @Override
    public List<Column> columns() {
        return AreaCells.COLUMNS;
    }

    @Override
    public Import beginImport(Requester user) {
        return new AreaImport(user);
    }

    @Override
    public void export(Requester user, Consumer<List<String>> rows) {
        Bulk bulk = context.bulk(user, Action.INTERROGATION);
        LongPredicate visible = key ->
                management.reading.check(user, Keys.partyOf(key), Empty.VALUE).isEmpty();
        bulk.filter(definitions.keys(), visible)
                .forEach(key -> definitions
                        .area(key)
                        .ifPresent(area -> rows.accept(AreaCells.write(
                                Keys.partyOf(key),
                                Keys.numberOf(key),
                                new Definition(area, definitions.importantUsers(key))))));
    }

    private Wanted read(Row row) {
        Tsi party = row.cell("ssi").identity();
        int number = row.cell("number").whole();
        try {
            Management.checkNumber(number);
        } catch (RefusedException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
        Optional<Definition> definition = AreaCells.read(row, () -> definitions.importantUsers(Keys.of(party, number)));
        return new Wanted(row, party, number, definition, definition.map(found -> Shape.of(found.area())));
    }

    private final class AreaImport implements Import {
        private final Requester user;
        private final Bulk bulk;
        private final AreaSiteCache.Batch batch = cache.new Batch();
        private final Set<String> names = new HashSet<>();
        private final List<String> noted = new ArrayList<>();
        private int doubtful;

        AreaImport(Requester user) {
            this.user = user;
            bulk = context.bulk(user, Action.DEFINITION);
        }

        /** One row at a time is read in full, since a few characters can stand for 10,000 sites. */
        @Override
        public void take(List<Row> rows) {
            List<Tsi> parties = rows.stream()
                    .flatMap(row -> row.read(own -> own.cell("ssi").identity()).stream())
                    .toList();
            Map<Tsi, Result> failures = new HashMap<>();
            bulk.forEach(
                    parties,
                    party -> management
                            .changing
                            .check(user, party, Empty.VALUE)
                            .ifPresent(failure -> failures.put(party, failure)));
            for (Row row : rows) {
                row.read(AreaRows.this::read)
                        .filter(wanted ->
                                row.isFirstAbout("area " + wanted.number() + " of " + wanted.party(), wanted.summary()))
                        .ifPresent(wanted -> Optional.ofNullable(failures.get(wanted.party()))
                                .ifPresentOrElse(
                                        failure -> row.refuse(cause(failure, wanted.party())), () -> keep(wanted)));
            }
        }

        @Override
        public List<String> notes() {
            List<String> notes = new ArrayList<>(noted);
            if (doubtful > MAX_WARNINGS) {
                notes.add("warning: and " + (doubtful - MAX_WARNINGS) + " more");
            }
            return notes;
        }

        /** As with one definition, slow geometry is done before a call can find the area. */
        @Override
        public void commit() {
            List<Shape.Resolved> slow = batch.slowShapes();
            cache.beginStoring();
            try {
                for (int from = 0; from < slow.size(); from += SHAPES_PER_STEP) {
                    bulk.forEach(slow.subList(from, Math.min(slow.size(), from + SHAPES_PER_STEP)), cache::handOver);
                }
                for (String name : names) {
                    if (regions.digestOf(name).isEmpty()) {
                        throw new RefusedException(Refusal.INVALID, Printable.quote(name) + " has just been removed");
                    }
                }
                bulk.commit(AreaSelection.MANAGE);
            } finally {
                cache.endStoring();
            }
            // Not awaited: if it is refused, the first call that misses its area starts the survey.
            context.perform(user, Action.DEFINITION, () -> {
                cache.refresh();
                return completedFuture(true);
            });
        }

        private void keep(Wanted wanted) {
            long key = Keys.of(wanted.party(), wanted.number());
            if (wanted.definition().isEmpty()) {
                if (definitions.isDefined(key)) {
                    wanted.row().deletes();
                    bulk.add(wanted.party(), definitions.deleting(key));
                }
                return;
            }
            Definition definition = wanted.definition().get();
            Shape shape = wanted.shape().orElseThrow();
            warnings.about(definition.area(), batch::add, doubtful < MAX_WARNINGS)
                    .ifPresent(warning -> {
                        if (++doubtful <= MAX_WARNINGS) {
                            noted.add("warning: area " + wanted.number() + " of " + wanted.party() + " " + warning);
                        }
                    });
            if (definitions.has(key, definition, shape)) {
                return;
            }
            wanted.row().changes();
            if (definition.area() instanceof Area.Named named) {
                names.add(named.name());
                if (regions.digestOf(named.name()).isEmpty()) {
                    wanted.row()
                            .refuse("no area is named " + Printable.quote(named.name())
                                    + "; load it with as:import first");
                }
            } else if (Shape.isOwnedBy(definition.area())) {
                batch.add(shape);
            }
            bulk.add(wanted.party(), definitions.defining(key, definition, shape));
        }

        private static String cause(Result failure, Tsi party) {
            return switch ((Result.Failure) failure) {
                case NOT_AUTHORIZED -> "not authorized: that needs " + AreaSelection.MANAGE + " over " + party;
                case NOT_SUBSCRIBED -> party + " is not subscribed to AS";
                default -> "unknown identity: " + party + " is no user or group of this network";
            };
        }
    }
}
