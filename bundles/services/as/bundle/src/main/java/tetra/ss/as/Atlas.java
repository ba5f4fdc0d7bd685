package tetra.ss.as;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.host.Site;
import tetra.ss.api.host.Sites;
import tetra.ss.api.request.RefusedException;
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
 * The sites of every stored shape, worked out ahead of the calls: before a shape is stored, and in the
 * background when the service starts or the sites change. After construction it belongs to core's thread.
 */
final class Atlas {
    private static final Logger LOG = LoggerFactory.getLogger(Atlas.class);
    private static final long RETRY_TIMER = 0;
    private static final Duration RETRY_DELAY = Duration.ofSeconds(1);

    /** How many shapes may be stored between two surveys, each of which drops those that are no longer used. */
    private static final int MOST_UNSURVEYED = 1_024;

    private static final int SHAPES_PER_SLICE = 16;

    private final ServiceContext context;
    private final Sites sites;
    private final Definitions definitions;
    private final Regions regions;

    /** The sites of every shape, which serve the next version's calls until its first survey is whole. */
    private final LiveTable handOver;

    /** Imports whose shapes are in {@link #handOver} and not yet in the store. */
    private final AtomicInteger imports = new AtomicInteger();

    private Survey survey;
    private boolean surveying;
    private boolean surveyAgain;
    private int storing;
    private int unsurveyed;
    private volatile boolean closed;

    private record Survey(SiteMap map, Map<Long, Coverage> byDigest) {}

    /** A survey in the making, and what it has resolved anew. One thread has it at a time. */
    private record Draft(Survey survey, Queue<Supplier<Optional<Shape>>> unresolved, Map<Long, byte[]> packed) {}

    Atlas(ServiceContext context, Sites sites, Definitions definitions, Regions regions) {
        this.context = context;
        this.sites = sites;
        this.definitions = definitions;
        this.regions = regions;
        handOver = context.live("resolved");
        survey = new Survey(new SiteMap(context.directory().network(), sites.all()), new ConcurrentHashMap<>());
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
                    resolved.forEach((digest, coverage) -> keep(digest, pack(coverage)));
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

    /** Keeps surveys from dropping what is resolved ahead, until {@link #endImport}. Any thread may call both. */
    void beginImport() {
        imports.incrementAndGet();
    }

    void endImport() {
        imports.decrementAndGet();
    }

    /** Resolves shapes that an import is about to store, for the calls that come before the next survey. */
    CompletionStage<Boolean> resolveAhead(List<Shape> shapes) {
        SiteMap map = map();
        return context.inBackground(() ->
                        shapes.stream().collect(Collectors.toMap(Shape::digest, shape -> pack(shape.resolve(map)))))
                .thenApply(packed -> {
                    packed.forEach(this::keep);
                    return true;
                });
    }

    /** Surveys in the background. Calls use the last survey until the new one is whole. */
    void refresh() {
        surveyAgain = surveying;
        if (surveying || closed) {
            return;
        }
        surveying = true;
        unsurveyed = 0;
        Survey last = survey;
        inSlices(() -> plan(last));
    }

    /** Ends a survey after its present slice. Any thread may call it. */
    void close() {
        closed = true;
    }

    /** Core has one background thread for all services, so their work gets a turn after each slice. */
    private void inSlices(Supplier<Draft> slice) {
        context.inBackground(slice).whenComplete((draft, fault) -> {
            if (closed) {
                return;
            }
            if (fault != null) {
                surveying = false;
                LOG.warn("Cannot resolve the areas to sites; calls use the last result until a retry succeeds", fault);
                context.startTimer(RETRY_TIMER, RETRY_DELAY);
            } else if (draft.unresolved().isEmpty()) {
                adopt(draft);
            } else {
                inSlices(() -> resolveSlice(draft));
            }
        });
    }

    private void adopt(Draft draft) {
        surveying = false;
        survey = draft.survey();
        if (!surveyAgain && storing == 0 && imports.get() == 0) {
            handOver.keys().stream()
                    .filter(digest -> !survey.byDigest().containsKey(digest))
                    .forEach(handOver::remove);
        }
        draft.packed().forEach(this::keep);
        if (surveyAgain) {
            refresh();
        }
    }

    private Optional<Coverage> find(long digest, Supplier<Optional<Shape>> stored) {
        Coverage known = survey.byDigest().get(digest);
        if (known != null) {
            return Optional.of(known);
        }
        refresh();
        // Geometry here is the last resort, for a call that comes before the first survey since the switch started.
        return handOver.get(digest)
                .map(Atlas::unpack)
                .or(() -> stored.get().map(shape -> {
                    Coverage resolved = shape.resolve(map());
                    keep(shape.digest(), pack(resolved));
                    return resolved;
                }));
    }

    private void keep(long digest, byte[] packed) {
        try {
            handOver.put(digest, packed);
        } catch (RefusedException full) {
            LOG.debug("No room to hand an area over; a next version will resolve it again", full);
        }
    }

    /** Runs on any thread. Where the sites are as they were, it keeps what the last survey found. */
    private Draft plan(Survey last) {
        List<Site> all = sites.all();
        boolean unchanged = last.map().isOf(all);
        SiteMap map = unchanged ? last.map() : new SiteMap(context.directory().network(), all);
        Draft draft = new Draft(new Survey(map, new ConcurrentHashMap<>()), new ArrayDeque<>(), new HashMap<>());
        Set<Long> seen = new HashSet<>();
        BiConsumer<Long, Supplier<Optional<Shape>>> include = (digest, stored) -> {
            Coverage known = unchanged ? last.byDigest().get(digest) : null;
            if (known != null) {
                draft.survey().byDigest().put(digest, known);
            } else if (seen.add(digest)) {
                draft.unresolved().add(stored);
            }
        };
        definitions
                .all()
                .filter(Definitions.Head::ownsShape)
                .forEach(head -> include.accept(head.digest(), () -> shapeOf(head)));
        for (String name : regions.names()) {
            regions.digestOf(name)
                    .ifPresent(digest ->
                            include.accept(digest, () -> regions.find(name).map(Shape::of)));
        }
        return draft;
    }

    /** Runs on any thread. A shape may have been replaced since its digest was read, so it goes under its own. */
    private static Draft resolveSlice(Draft draft) {
        for (int done = 0; done < SHAPES_PER_SLICE && !draft.unresolved().isEmpty(); done++) {
            draft.unresolved().remove().get().ifPresent(shape -> {
                Coverage coverage = shape.resolve(draft.survey().map());
                draft.survey().byDigest().put(shape.digest(), coverage);
                draft.packed().put(shape.digest(), pack(coverage));
            });
        }
        return draft;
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
