package tetra.ss.remote.backend;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditLog;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.operations.Status;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

/**
 * The OSGi services that the API calls. Any may be away for a moment while its bundle, or core, is upgraded. The API
 * stays, and holds its requests until they are back. Thread-safe.
 */
public final class Backend {
    /** Core tells nobody when a service's state changes, so a held request looks again this often. */
    private static final long LOOK_MILLIS = 10;

    private static final long MAX_RESULT_SECONDS = 60;

    private final IntSupplier holdMillis;
    private final Map<Class<?>, List<Object>> present = new ConcurrentHashMap<>();
    private final Map<Class<?>, Long> withdrawnAt = new ConcurrentHashMap<>();
    private volatile boolean closed;

    public Backend(IntSupplier holdMillis) {
        this.holdMillis = holdMillis;
    }

    /** Waits a bounded time for a result, and throws what the stage failed with. */
    public static <T> T resultOf(CompletionStage<T> stage) {
        try {
            return stage.toCompletableFuture().get(MAX_RESULT_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } catch (TimeoutException e) {
            throw new RefusedException(Refusal.FAILED, "no result within " + MAX_RESULT_SECONDS + " s");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RefusedException(Refusal.FAILED, "the remote API is stopping");
        }
    }

    public void add(Class<?> type, Object service) {
        present.computeIfAbsent(type, unused -> new CopyOnWriteArrayList<>()).add(0, service);
    }

    public void remove(Class<?> type, Object service) {
        withdrawnAt.put(type, System.nanoTime());
        present.getOrDefault(type, new ArrayList<>()).remove(service);
    }

    /** Returns the one that was registered last, without waiting. */
    public <T> Optional<T> find(Class<T> type) {
        return present.getOrDefault(type, List.of()).stream().findFirst().map(type::cast);
    }

    /**
     * Returns a service, waiting for it if it has only just gone or core has not started.
     *
     * @throws RefusedException as busy, if it does not come
     */
    public <T> T get(Class<T> type) {
        long deadline = deadline();
        Optional<T> found = find(type);
        while (found.isEmpty() && (isChanging() || find(Status.class).isEmpty()) && pause(deadline)) {
            found = find(type);
        }
        return found.or(() -> find(type))
                .orElseThrow(() -> new RefusedException(
                        Refusal.BUSY, "the bundle that provides " + type.getSimpleName() + " is not running"));
    }

    /** Returns this network. */
    public Mni home() {
        return get(Directory.class).network();
    }

    public Instant now() {
        return find(SwitchClock.class).orElse(SwitchClock.SYSTEM).now();
    }

    /** Tells whether a user holds a permission now. It waits for core's answer. */
    public boolean permits(Requester user, Permission permission, IdentityRange over) {
        return holding(true, () -> resultOf(get(Grants.class).permits(user, permission, over)));
    }

    /** Refuses a user who lacks a permission, and records that. */
    public void require(Requester user, Permission permission, IdentityRange over) {
        if (!permits(user, permission, over)) {
            Tsi who = user.identity();
            get(AuditLog.class)
                    .note(new AuditEvent(AuditEvent.Kind.REFUSED, permission, who, who, over, "not authorized"));
            throw new RefusedException(Refusal.NOT_AUTHORIZED, "that needs " + permission + " over " + over);
        }
    }

    /**
     * Does work, and does it again if an upgrade got in its way.
     *
     * @param harmless whether it may be repeated even where it may have been done, as a read may
     */
    public <T> T holding(boolean harmless, Supplier<T> work) {
        long deadline = deadline();
        while (true) {
            try {
                return work.get();
            } catch (RefusedException e) {
                boolean repeatable = e.reason() == Refusal.BUSY || (harmless && e.reason() == Refusal.FAILED);
                if (!repeatable || !(isChanging() || coreRefusesAll()) || !pause(deadline)) {
                    throw e;
                }
            }
        }
    }

    /** Returns until when a request that begins now is held. */
    public long deadline() {
        return System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(holdMillis.getAsInt());
    }

    /** Waits a moment, and returns false if the request is not to be held any longer. */
    public boolean pause(long deadline) {
        try {
            TimeUnit.MILLISECONDS.sleep(LOOK_MILLIS);
            return !closed && System.nanoTime() - deadline < 0;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    public void close() {
        closed = true;
    }

    /** Tells whether something went within the last second, so that its other services may not all be back yet. */
    public boolean hasJustChanged() {
        return withdrewWithin(TimeUnit.SECONDS.toMillis(1));
    }

    /** Core stops serving before it withdraws its services, and then refuses even a harmless question at once. */
    private boolean coreRefusesAll() {
        Mni nowhere = new Mni(0, 0);
        return find(Grants.class)
                .map(grants -> grants.permits(
                        Requester.trusted(nowhere.tsi(0)), AuditTrail.READ, IdentityRange.allOf(nowhere)))
                .filter(answer -> answer.toCompletableFuture().isCompletedExceptionally())
                .isPresent();
    }

    private boolean isChanging() {
        return withdrewWithin(holdMillis.getAsInt());
    }

    private boolean withdrewWithin(long millis) {
        long since = System.nanoTime() - TimeUnit.MILLISECONDS.toNanos(millis);
        return withdrawnAt.values().stream().anyMatch(moment -> moment - since > 0);
    }
}
