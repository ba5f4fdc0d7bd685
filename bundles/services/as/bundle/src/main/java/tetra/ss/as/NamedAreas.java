package tetra.ss.as;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.geo.GeoJsonReader;
import tetra.ss.as.geo.GeoJsonWriter;
import tetra.ss.as.geo.Region;
import tetra.ss.as.store.Definitions;
import tetra.ss.as.store.Regions;
import tetra.ss.as.store.Shape;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.text.Printable;

/** Imports, exports and removes named areas. Runs on core's thread, and leaves the slow parts to the background. */
final class NamedAreas {
    private static final int MOST_NAMES = 10_000;

    private final ServiceContext context;
    private final Definitions definitions;
    private final Regions regions;
    private final Atlas atlas;

    NamedAreas(ServiceContext context, Definitions definitions, Regions regions, Atlas atlas) {
        this.context = context;
        this.definitions = definitions;
        this.regions = regions;
        this.atlas = atlas;
    }

    CompletionStage<SortedMap<String, Integer>> importAreas(Requester user, byte[] geoJson, String nameProperty) {
        requireWholeNetwork(user);
        return context.inBackground(() -> shapesIn(geoJson, nameProperty))
                .thenCompose(shapes -> atlas.store(
                                shapes.values(),
                                () -> shapes.entrySet().stream()
                                        .flatMap(named -> regions.putting(named.getKey(), named.getValue()).stream())
                                        .toList())
                        .thenApply(resolved -> {
                            SortedMap<String, Integer> counts = new TreeMap<>();
                            shapes.forEach((name, shape) ->
                                    counts.put(name, (int) requireNonNull(resolved.get(shape.digest()))
                                            .sites()
                                            .count()));
                            return counts;
                        }));
    }

    CompletionStage<String> exportAreas(Requester user, Set<String> names) {
        if (!context.permitsAny(user, AreaSelection.MANAGE)) {
            throw new RefusedException(Refusal.NOT_AUTHORIZED, "that needs " + AreaSelection.MANAGE);
        }
        return context.inBackground(() -> {
            SortedMap<String, Region> found = new TreeMap<>();
            for (String name : names.isEmpty()
                    ? regions.names()
                    : names.stream().map(given -> existing(given).name()).toList()) {
                regions.find(name).ifPresent(region -> found.put(name, region));
            }
            return GeoJsonWriter.write(found);
        });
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

    private Map<String, Shape> shapesIn(byte[] geoJson, String nameProperty) {
        Map<String, Shape> shapes = new TreeMap<>();
        checked(() -> GeoJsonReader.read(geoJson, nameProperty))
                .forEach((name, region) -> shapes.put(name, Shape.of(region)));
        if (Stream.concat(regions.names().stream(), shapes.keySet().stream())
                        .distinct()
                        .count()
                > MOST_NAMES) {
            throw new RefusedException(Refusal.INVALID, "there is room for " + MOST_NAMES + " named areas");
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
