package tetra.ss.as;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.host.Site;
import tetra.ss.api.host.Sites;
import tetra.ss.api.service.LiveTable;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.as.api.Area;
import tetra.ss.as.geo.SiteMap;
import tetra.ss.as.store.Definitions;
import tetra.ss.as.store.Regions;
import tetra.ss.as.store.Rows;
import tetra.ss.as.store.Shape;

/**
 * The sites of every stored shape, worked out ahead of the calls: when the component activates, before a shape is
 * stored, and in the background when the sites change. After construction it belongs to core's thread.
 */
final class Atlas {
    private static final Logger LOG = LoggerFactory.getLogger(Atlas.class);
    private static final long RETRY_TIMER = 0;
    private static final Duration RETRY_DELAY = Duration.ofSeconds(1);

    /** How many shapes may be stored between two surveys, each of which drops those that are no longer used. */
    private static final int MOST_UNSURVEYED = 1_024;

    private final ServiceContext context;
    private final Sites sites;
    private final Definitions definitions;
    private final Regions regions;

    /** The shapes stored since the last survey, for a next version that activated before they were. */
    private final LiveTable handOver;

    private Survey survey;
    private boolean surveying;
    private boolean surveyAgain;
    private int storing;
    private int unsurveyed;

    private record Survey(SiteMap map, Map<Long, Coverage> byDigest) {}

    Atlas(ServiceContext context, Sites sites, Definitions definitions, Regions regions) {
        this.context = context;
        this.sites = sites;
        this.definitions = definitions;
        this.regions = regions;
        handOver = context.live("resolved");
        survey = survey(new Survey(new SiteMap(context.directory().network(), List.of()), Map.of()));
    }

    SiteMap map() {
        return survey.map();
    }

    /** Returns the sites of a definition's own shape or named area, if the last survey has them. */
    Optional<Coverage> surveyed(Definitions.Head head) {
        return (head.ownsShape() ? Optional.of(head.digest()) : regions.digestOf(head)).map(survey.byDigest()::get);
    }

    Optional<Coverage> of(Shape shape) {
        return find(shape.digest(), () -> Optional.of(shape));
    }

    Optional<Coverage> of(Area.Named area) {
        return regions.digestOf(area.name())
                .flatMap(digest -> find(digest, () -> regions.find(area.name()).map(Shape::of)));
    }

    /** Resolves shapes, and only then commits the changes that let calls find them. Returns their sites by digest. */
    CompletionStage<Map<Long, Coverage>> store(Collection<Shape> shapes, Supplier<List<Change>> changes) {
        SiteMap map = map();
        CompletionStage<Map<Long, Coverage>> resolving = shapes.isEmpty()
                ? completedFuture(Map.of())
                : context.inBackground(() -> shapes.stream()
                        .collect(Collectors.toMap(Shape::digest, shape -> shape.resolve(map), (first, same) -> first)));
        storing++;
        return resolving
                .thenCompose(resolved -> {
                    resolved.forEach((digest, coverage) -> handOver.put(digest, pack(coverage)));
                    if (map == map()) {
                        survey.byDigest().putAll(resolved);
                    }
                    unsurveyed += resolved.size();
                    return context.commit(changes.get()).thenApply(done -> resolved);
                })
                .whenComplete((resolved, fault) -> {
                    storing--;
                    boolean missed =
                            resolved != null && !survey.byDigest().keySet().containsAll(resolved.keySet());
                    if (surveying || missed || unsurveyed > MOST_UNSURVEYED) {
                        refresh();
                    }
                });
    }

    /** Surveys in the background. Calls use the last survey until the new one is whole. */
    void refresh() {
        surveyAgain = surveying;
        if (surveying) {
            return;
        }
        surveying = true;
        unsurveyed = 0;
        Survey last = survey;
        context.inBackground(() -> survey(last)).whenComplete((made, fault) -> {
            surveying = false;
            if (fault != null) {
                LOG.warn("Cannot resolve the areas to sites; calls use the last result until a retry succeeds", fault);
                context.startTimer(RETRY_TIMER, RETRY_DELAY);
                return;
            }
            survey = made;
            if (surveyAgain) {
                refresh();
            } else if (storing == 0) {
                handOver.keys().forEach(handOver::remove);
            }
        });
    }

    private Optional<Coverage> find(long digest, Supplier<Optional<Shape>> stored) {
        Coverage known = survey.byDigest().get(digest);
        if (known != null) {
            return Optional.of(known);
        }
        // Geometry here is the last resort, if two versions overlapped through a whole survey: slow, but right.
        Optional<Coverage> found =
                handOver.get(digest).map(Atlas::unpack).or(() -> stored.get().map(shape -> shape.resolve(map())));
        refresh();
        return found;
    }

    /** Runs on any thread. Where the sites are as they were, it keeps what the last survey found. */
    private Survey survey(Survey last) {
        List<Site> all = sites.all();
        boolean unchanged = last.map().isOf(all);
        SiteMap map = unchanged ? last.map() : new SiteMap(context.directory().network(), all);
        Map<Long, Coverage> found = new ConcurrentHashMap<>();
        BiConsumer<Long, Supplier<Optional<Shape>>> resolve = (digest, stored) -> {
            Coverage known = unchanged ? last.byDigest().get(digest) : null;
            if (known != null) {
                found.put(digest, known);
            } else if (!found.containsKey(digest)) {
                // The shape may have been replaced since its digest was read, so it goes under its own.
                stored.get().ifPresent(shape -> found.put(shape.digest(), shape.resolve(map)));
            }
        };
        definitions
                .all()
                .filter(Definitions.Head::ownsShape)
                .forEach(head -> resolve.accept(head.digest(), () -> shapeOf(head)));
        for (String name : regions.names()) {
            regions.digestOf(name)
                    .ifPresent(digest ->
                            resolve.accept(digest, () -> regions.find(name).map(Shape::of)));
        }
        return new Survey(map, found);
    }

    private Optional<Shape> shapeOf(Definitions.Head head) {
        return definitions.area(head).filter(Shape::isOwnedBy).map(Shape::of);
    }

    private static byte[] pack(Coverage coverage) {
        int[] ids = coverage.sites().toArray();
        ByteBuffer out = Rows.create(Integer.BYTES * ids.length);
        IntStream.of(ids).forEach(out::putInt);
        return Rows.bytes(out);
    }

    private static Coverage unpack(byte[] value) {
        ByteBuffer in = Rows.open(value);
        int[] ids = new int[in.remaining() / Integer.BYTES];
        in.asIntBuffer().get(ids);
        return Coverage.ofSites(IntStream.of(ids));
    }
}
