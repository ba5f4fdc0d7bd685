package tetra.ss.as;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.host.Site;
import tetra.ss.api.host.Sites;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.service.LiveTable;
import tetra.ss.api.service.ServiceContext;
import tetra.ss.api.store.Change;
import tetra.ss.as.api.Area;
import tetra.ss.as.geo.SiteMap;
import tetra.ss.as.store.Definitions;
import tetra.ss.as.store.Formats;
import tetra.ss.as.store.Regions;
import tetra.ss.as.store.Shape;
import tetra.ss.kit.Kit;
import tetra.ss.kit.state.Format;

/**
 * The sites of the stored shapes, worked out ahead of the calls: before a shape is stored, and by a survey in the
 * background when the service starts or the sites change. It belongs to core's thread, except where a method says so.
 */
final class AreaSiteCache {
    private static final Logger LOG = LoggerFactory.getLogger(AreaSiteCache.class);
    private static final Duration RETRY_DELAY = Duration.ofSeconds(1);
    private static final long MAX_BYTES = Runtime.getRuntime().maxMemory() / 24;
    private static final int MAX_HANDED_OVER = 4_096;

    /** How many shapes may be stored between two surveys, each of which drops those that are no longer used. */
    private static final int MAX_UNSURVEYED = 1_024;

    private static final Format<Coverage> SITES = Format.of(
            Formats.NUMBER,
            in -> Coverage.ofSites(IntStream.generate(in::getInt).limit(in.remaining() / Integer.BYTES)),
            (out, coverage) -> {
                int[] ids = coverage.sites().toArray();
                ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * ids.length);
                bytes.asIntBuffer().put(ids);
                out.write(bytes.array());
            });

    private final ServiceContext context;
    private final Sites sites;
    private final Definitions definitions;
    private final Regions regions;

    /** The sites of the slow shapes, which serve calls until a survey has them, also after an update. */
    private final LiveTable handOver;

    /** Commits whose shapes are in {@link #handOver} and not yet in the store. */
    private final AtomicInteger storing = new AtomicInteger();

    private volatile ResolvedAreas current;
    private boolean surveying;
    private boolean surveyAgain;
    private int unsurveyed;
    private int handedOver;
    private volatile boolean closed;

    AreaSiteCache(Kit kit, Sites sites, Definitions definitions, Regions regions) {
        context = kit.context();
        this.sites = sites;
        this.definitions = definitions;
        this.regions = regions;
        handOver = context.live("resolved");
        current = new ResolvedAreas(new SiteMap(context.directory().network(), sites.all()), MAX_BYTES);
        kit.onStart(this::refresh);
        kit.onTimer(key -> {
            if (key == TimerKeys.SURVEY_RETRY) {
                refresh();
            }
        });
    }

    /** Shapes that are about to be stored, with their sites. One thread has it at a time, and any may make it. */
    final class Batch {
        private final SiteMap map = map();
        private final ResolvedAreas found = new ResolvedAreas(map, current.roomForSlow());
        private final List<Shape.Resolved> shapes = new ArrayList<>();

        /** Does the geometry, and refuses a slow shape for which there is no room. */
        Coverage add(Shape shape) {
            return found.get(shape.digest()).orElseGet(() -> {
                ResolvedAreas known = current;
                Optional<Shape.Resolved> old = known.map() == map ? known.entry(shape.digest()) : Optional.empty();
                Shape.Resolved resolved = old.orElseGet(() -> shape.resolve(map));
                if (found.put(resolved) || (resolved.slow() && old.isPresent())) {
                    shapes.add(resolved);
                } else if (resolved.slow()) {
                    throw new RefusedException(
                            Refusal.BUSY,
                            "there is not enough memory for the sites of more large areas; remove some, or raise -Xmx");
                }
                return resolved.coverage();
            });
        }

        List<Shape.Resolved> slowShapes() {
            return shapes.stream().filter(Shape.Resolved::slow).toList();
        }
    }

    /** Any thread may call it. */
    SiteMap map() {
        return current.map();
    }

    /** Returns a shape's sites if they have been worked out. Any thread may call it. */
    Optional<Coverage> known(long digest) {
        return current.get(digest);
    }

    /** Works them out if need be, and keeps nothing. Any thread but core's may call it. */
    Coverage sitesOf(Shape shape) {
        return known(shape.digest()).orElseGet(() -> shape.resolve(map()).coverage());
    }

    /** Any thread may call it. */
    boolean lacksSlowShapes() {
        return current.lacksSlowShapes();
    }

    /** Returns the sites of a definition's own shape or named area, if the last survey has them. */
    Optional<Coverage> surveyed(Definitions.Head head) {
        return (head.ownsShape() ? Optional.of(head.digest()) : regions.digestOf(head)).flatMap(current::get);
    }

    /** Returns nothing for a slow shape that no survey has resolved. */
    Optional<Coverage> of(Shape shape) {
        return find(shape.digest(), () -> Optional.of(shape));
    }

    /** Likewise for a named area, by the digest of its region. */
    Optional<Coverage> of(Area.Named area, long digest) {
        return find(digest, () -> regions.findIfSmall(area.name()).map(Shape::of));
    }

    /** Commits the changes that let calls find a batch's shapes. */
    CompletionStage<Void> commit(Batch batch, List<Change> changes) {
        List<Shape.Resolved> slow = batch.slowShapes();
        ResolvedAreas filled = current;
        beginStoring();
        return Slices.forEach(context, batch.shapes, shape -> {
                    if (batch.map == filled.map()) {
                        filled.put(shape);
                    }
                    handOver(shape);
                })
                .thenCompose(kept -> context.commit(changes))
                .whenComplete((done, fault) -> {
                    endStoring();
                    unsurveyed += batch.shapes.size();
                    boolean missed = filled != current || batch.map != map();
                    if (surveying || missed || !slow.isEmpty() || unsurveyed > MAX_UNSURVEYED) {
                        refresh();
                    }
                });
    }

    /** Keeps surveys from dropping what is handed over, until {@link #endStoring}. Any thread may call both. */
    void beginStoring() {
        storing.incrementAndGet();
    }

    void endStoring() {
        storing.decrementAndGet();
    }

    void handOver(Shape.Resolved shape) {
        if (!shape.slow()) {
            return;
        }
        boolean known = handOver.get(shape.digest()).isPresent();
        if (known || handedOver < MAX_HANDED_OVER) {
            handOver.put(shape.digest(), SITES.write(shape.coverage()));
            handedOver += known ? 0 : 1;
        }
    }

    /** Surveys in the background. Calls use the last survey until the new one is whole. */
    void refresh() {
        surveyAgain = surveying;
        if (surveying || closed) {
            return;
        }
        surveying = true;
        unsurveyed = 0;
        ResolvedAreas last = current;
        inBackground(
                () -> {
                    List<Site> all = sites.all();
                    SiteMap map = last.map().isOf(all)
                            ? last.map()
                            : new SiteMap(context.directory().network(), all);
                    return new AreaSurvey(definitions, regions, last, new ResolvedAreas(map, MAX_BYTES));
                },
                this::proceed);
    }

    /** Ends a survey after its present slice. Any thread may call it. */
    void close() {
        closed = true;
    }

    /** The service has one background thread, so its requests get a turn after each slice. */
    private void proceed(AreaSurvey survey) {
        if (survey.isDone()) {
            adopt(survey.found());
            return;
        }
        inBackground(survey::nextSlice, slow -> {
            proceed(survey);
            slow.ifPresent(this::handOver);
        });
    }

    private <T> void inBackground(Supplier<T> work, Consumer<T> then) {
        context.inBackground(work).whenComplete((result, fault) -> {
            if (closed) {
                return;
            }
            if (fault == null) {
                then.accept(result);
                return;
            }
            surveying = false;
            LOG.warn("Cannot resolve the areas to sites; calls use the last result until a retry succeeds", fault);
            context.startTimer(TimerKeys.SURVEY_RETRY, RETRY_DELAY);
        });
    }

    private void adopt(ResolvedAreas found) {
        surveying = false;
        current = found;
        if (surveyAgain) {
            refresh();
        } else if (storing.get() == 0) {
            handedOver = 0;
            for (long digest : handOver.keys()) {
                if (found.entry(digest).filter(Shape.Resolved::slow).isPresent()) {
                    handedOver++;
                } else {
                    handOver.remove(digest);
                }
            }
        }
    }

    private Optional<Coverage> find(long digest, Supplier<Optional<Shape>> stored) {
        return current.get(digest).or(() -> {
            if (!surveying && !current.isFull()) {
                refresh();
            }
            return handOver.get(digest)
                    .map(value -> SITES.read("resolved", value))
                    .or(() -> stored.get().flatMap(shape -> shape.resolveIfQuick(map())));
        });
    }
}
