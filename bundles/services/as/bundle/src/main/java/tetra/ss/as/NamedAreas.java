package tetra.ss.as;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.StringWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.Action;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaImport;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.geo.GeoJsonReader;
import tetra.ss.as.geo.GeoJsonWriter;
import tetra.ss.as.geo.OtherFormats;
import tetra.ss.as.geo.Region;
import tetra.ss.as.store.Definitions;
import tetra.ss.as.store.Regions;
import tetra.ss.as.store.Shape;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.text.Printable;

/** Imports, exports and removes named areas. Runs on core's thread, and leaves the slow parts to the background. */
final class NamedAreas {
    private static final int MAX_NAMES = 10_000;
    private static final int MAX_EXPLAINED = 10;
    private static final long MAX_TEXT_CHARS = Runtime.getRuntime().maxMemory() / 48;

    private final ServiceContext context;
    private final Definitions definitions;
    private final Regions regions;
    private final AreaSiteCache cache;
    private final AreaWarnings warnings;
    private final Semaphore waitingBytes = new Semaphore(2 * AreaSelection.MAX_GEOJSON_BYTES);

    NamedAreas(
            ServiceContext context,
            Definitions definitions,
            Regions regions,
            AreaSiteCache cache,
            AreaWarnings warnings) {
        this.warnings = warnings;
        this.context = context;
        this.definitions = definitions;
        this.regions = regions;
        this.cache = cache;
    }

    /** Any thread may call it. */
    CompletionStage<SortedMap<String, Integer>> importAreas(Requester user, byte[] geoJson, String nameProperty) {
        // Unlike thenApply, this passes a refusal on without a wrapper.
        CompletableFuture<SortedMap<String, Integer>> counts = new CompletableFuture<>();
        importAreas(user, geoJson, nameProperty, false).whenComplete((done, fault) -> {
            if (fault == null) {
                counts.complete(new TreeMap<>(done.sitesByName()));
            } else {
                counts.completeExceptionally(fault);
            }
        });
        return counts;
    }

    /** Any thread may call it. */
    CompletionStage<AreaImport> importAreas(Requester user, byte[] geoJson, String nameProperty, boolean dryRun) {
        try {
            OtherFormats.refuse(geoJson);
        } catch (IllegalArgumentException e) {
            return failedFuture(new RefusedException(Refusal.INVALID, String.valueOf(e.getMessage())));
        }
        int bytes = geoJson.length;
        if (bytes > AreaSelection.MAX_GEOJSON_BYTES) {
            return failedFuture(new RefusedException(
                    Refusal.INVALID, "the GeoJSON is larger than " + (AreaSelection.MAX_GEOJSON_BYTES >> 20) + " MiB"));
        }
        if (!waitingBytes.tryAcquire(bytes)) {
            return failedFuture(
                    new RefusedException(Refusal.BUSY, "other GeoJSON is being imported; try again after it"));
        }
        byte[] copied = geoJson.clone();
        AtomicBoolean answered = new AtomicBoolean();
        CompletionStage<AreaImport> result = context.perform(
                user, Action.DEFINITION, () -> importUnless(answered, user, copied, nameProperty, dryRun));
        result.whenComplete((counts, fault) -> {
            answered.set(true);
            waitingBytes.release(bytes);
        });
        return result;
    }

    CompletionStage<String> exportAreas(Requester user, Set<String> names) {
        requireAnyGrant(user);
        return context.inBackground(() -> {
            StringWriter text = new StringWriter();
            GeoJsonWriter.write(
                    sorted(names),
                    name -> {
                        if (text.getBuffer().length() > MAX_TEXT_CHARS) {
                            throw new RefusedException(
                                    Refusal.RANGE_NOT_SUPPORTED,
                                    "the GeoJSON is too long to hold in memory; name fewer areas, or export to a file");
                        }
                        return regions.find(name);
                    },
                    text);
            return text.toString();
        });
    }

    /** Runs on the caller's thread. */
    void exportAreas(Requester user, Set<String> names, Writer out) {
        context.bulk(user, Action.INTERROGATION).step(() -> {
            requireAnyGrant(user);
            return completedFuture(true);
        });
        GeoJsonWriter.write(sorted(names), regions::find, out);
    }

    CompletionStage<Void> remove(Requester user, String name) {
        requireWholeNetwork(user);
        Area.Named area = existing(name);
        return context.inBackground(() -> definitions.userOf(area)).thenCompose(holder -> {
            if (holder.isPresent()) {
                throw new RefusedException(
                        Refusal.INVALID, Printable.quote(area.name()) + " is in use by " + holder.get());
            }
            return context.commit(regions.removing(area.name()));
        });
    }

    /** An import that has been answered has run out of time, and must neither hold others up nor be stored after all. */
    private CompletionStage<AreaImport> importUnless(
            AtomicBoolean answered, Requester user, byte[] geoJson, String nameProperty, boolean dryRun) {
        requireWholeNetwork(user);
        Runnable goOn = () -> {
            if (answered.get()) {
                throw new RefusedException(Refusal.FAILED, "the import ran out of time");
            }
        };
        AreaSiteCache.Batch batch = cache.new Batch();
        SortedMap<String, Integer> counts = new TreeMap<>();
        Set<String> noted = new LinkedHashSet<>();
        return context.inBackground(() -> {
                    goOn.run();
                    List<Change> changes = new ArrayList<>();
                    Map<String, Region> found = regionsIn(geoJson, nameProperty, noted::add);
                    found.forEach((name, region) -> {
                        goOn.run();
                        Shape shape = Shape.of(region);
                        counts.put(name, (int) batch.add(shape).sites().count());
                        changes.addAll(regions.putting(name, shape));
                    });
                    found.keySet().removeIf(name -> counts.getOrDefault(name, 0) > 0);
                    warnOfEmpty(found, noted);
                    return changes;
                })
                .thenCompose(changes -> {
                    goOn.run();
                    return dryRun ? CompletableFuture.<Void>completedFuture(null) : cache.commit(batch, changes);
                })
                .thenApply(done -> new AreaImport(counts, List.copyOf(noted)));
    }

    /** Only the first are looked into, since that reads every definition and does the geometry again. */
    private void warnOfEmpty(Map<String, Region> empty, Set<String> noted) {
        empty.entrySet().stream()
                .limit(MAX_EXPLAINED)
                .forEach(area -> noted.add(Printable.quote(area.getKey())
                        + definitions
                                .userOf(new Area.Named(area.getKey()))
                                .map(user -> ", in use by " + user + ",")
                                .orElse("")
                        + " " + warnings.aboutEmpty(area.getValue())));
        if (empty.size() > MAX_EXPLAINED) {
            noted.add((empty.size() - MAX_EXPLAINED) + " more areas cover no site");
        }
    }

    private SortedSet<String> sorted(Set<String> names) {
        return new TreeSet<>(
                names.isEmpty()
                        ? regions.names()
                        : names.stream().map(given -> existing(given).name()).toList());
    }

    void requireAnyGrant(Requester user) {
        if (!context.permitsAny(user, AreaSelection.MANAGE)) {
            throw new RefusedException(Refusal.NOT_AUTHORIZED, "that needs " + AreaSelection.MANAGE);
        }
    }

    private Map<String, Region> regionsIn(byte[] geoJson, String nameProperty, Consumer<String> noted) {
        Map<String, Region> shapes = checked(() -> GeoJsonReader.read(geoJson, nameProperty, noted));
        if (Stream.concat(regions.names().stream(), shapes.keySet().stream())
                        .distinct()
                        .count()
                > MAX_NAMES) {
            throw new RefusedException(Refusal.INVALID, "there is room for " + MAX_NAMES + " named areas");
        }
        return shapes;
    }

    private Area.Named existing(String name) {
        Area.Named area = checked(() -> new Area.Named(name));
        if (regions.digestOf(area.name()).isEmpty()) {
            throw new RefusedException(Refusal.INVALID, "no area is named " + Printable.quote(area.name()));
        }
        return area;
    }

    /** Anyone's definition may use a name, so a grant over some users is not enough. */
    private void requireWholeNetwork(Requester user) {
        Mni network = context.directory().network();
        if (!context.permitsAll(user, AreaSelection.MANAGE, IdentityRange.allOf(network))) {
            throw new RefusedException(
                    Refusal.NOT_AUTHORIZED,
                    "that needs " + AreaSelection.MANAGE + " over " + IdentityRange.allOf(network));
        }
    }

    private static <T> T checked(Supplier<T> reading) {
        try {
            return reading.get();
        } catch (IllegalArgumentException e) {
            throw new RefusedException(Refusal.INVALID, String.valueOf(e.getMessage()));
        }
    }
}
