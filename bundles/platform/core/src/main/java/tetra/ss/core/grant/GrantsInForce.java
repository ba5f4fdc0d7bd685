package tetra.ss.core.grant;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.run.Engine;
import tetra.ss.core.run.Timers;

/** The grants that allow something now, until they are suspended or run out. Belongs to core's thread. */
final class GrantsInForce {
    /** The date can jump, so the timer that waits for an end never runs longer than this. */
    private static final long RECHECK_MILLIS = 1_000;

    private final Engine engine;
    private final Runnable ranOut;
    private final Map<Tsi, List<Grant>> byHolder = new HashMap<>();
    private final NavigableSet<Grant> ending = new TreeSet<>(
            Comparator.comparing((Grant grant) -> grant.until().orElseThrow()).thenComparing(Grant::id));
    private Timers.@Nullable Timer nextEnd;

    GrantsInForce(Engine engine, Runnable ranOut) {
        this.engine = engine;
        this.ranOut = ranOut;
    }

    List<IdentityRange> heldOver(Tsi holder, Permission permission) {
        return byHolder.getOrDefault(holder, List.of()).stream()
                .filter(grant -> grant.permission().equals(permission)
                        && grant.holdsAt(engine.clock().now()))
                .map(Grant::over)
                .toList();
    }

    Optional<Grant> find(Tsi holder, Permission permission, Predicate<IdentityRange> covers) {
        for (Grant grant : byHolder.getOrDefault(holder, List.of())) {
            if (grant.permission().equals(permission)
                    && covers.test(grant.over())
                    && grant.holdsAt(engine.clock().now())) {
                return Optional.of(grant);
            }
        }
        return Optional.empty();
    }

    void enter(Grant grant) {
        if (grant.holdsAt(engine.clock().now())) {
            byHolder.computeIfAbsent(grant.holder(), holder -> new ArrayList<>())
                    .add(grant);
            if (grant.until().isPresent()) {
                ending.add(grant);
                awaitNextEnd();
            }
        }
    }

    void suspend(Grant grant) {
        byHolder.computeIfPresent(grant.holder(), (holder, held) -> held.remove(grant) && held.isEmpty() ? null : held);
        if (grant.until().isPresent()) {
            ending.remove(grant);
        }
    }

    private void awaitNextEnd() {
        if (nextEnd != null) {
            nextEnd.cancel();
        }
        if (!ending.isEmpty()) {
            Duration left = Duration.between(
                    engine.clock().now(), ending.first().until().orElseThrow());
            long millis = left.toSeconds() > 0 ? RECHECK_MILLIS : Math.max(0, left.toMillis()) + 1;
            nextEnd = engine.timers().after(millis, this::expire);
        }
    }

    private void expire() {
        boolean any = false;
        while (!ending.isEmpty() && !ending.first().holdsAt(engine.clock().now())) {
            suspend(ending.first());
            any = true;
        }
        awaitNextEnd();
        if (any) {
            ranOut.run();
        }
    }
}
