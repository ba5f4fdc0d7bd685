package tetra.ss.commands.shell;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.audit.Acting;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditLog;
import tetra.ss.api.audit.Person;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.commands.OperatorShell;

/**
 * Records failed logins, and the commands that change something without core: deployments and licences. These must
 * work while core is away, so their records then wait here. Thread-safe.
 */
@Component(service = CommandRecords.class)
public final class CommandRecords {
    private static final Logger LOG = LoggerFactory.getLogger(CommandRecords.class);
    private static final int MAX_WAITING = 1_000;
    private static final int MAX_WAIT_SECONDS = 5;
    private static final Permission DEPLOY = new Permission("ss.deploy");
    private static final Map<String, Permission> RECORDED = Map.of(
            "ss:deploy", DEPLOY,
            "ss:commit", DEPLOY,
            "ss:rollback", DEPLOY,
            "ss:undeploy", DEPLOY,
            "ss:licence", new Permission("ss.licence"));

    private record Trail(AuditLog log, OperatorShell shell) {}

    private final Deque<Consumer<Trail>> waiting = new ArrayDeque<>();
    private @Nullable AuditLog log;
    private @Nullable OperatorShell shell;

    @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
    synchronized void setLog(AuditLog bound) {
        log = bound;
        flush();
    }

    synchronized void unsetLog(AuditLog gone) {
        log = gone.equals(log) ? null : log;
    }

    @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
    synchronized void setShell(OperatorShell bound) {
        shell = bound;
        flush();
    }

    synchronized void unsetShell(OperatorShell gone) {
        shell = gone.equals(shell) ? null : shell;
    }

    void loginFailed(Person claimed, String from) {
        // Half of the room, so that strangers cannot crowd out a deployment's record.
        whenThere(MAX_WAITING / 2, trail -> trail.log.loginFailed(claimed, from));
    }

    /** Runs a command. Its order is on disk first, since it may replace core or this bundle. */
    @Nullable
    Object recording(String name, List<String> words, Callable<@Nullable Object> command) throws Exception {
        Permission permission = RECORDED.get(name);
        if (permission == null || words.isEmpty() || words.stream().anyMatch(word -> word.matches("(--)?dry-run"))) {
            return command.call();
        }
        List<String> withoutFolders =
                words.stream().map(word -> word.replaceFirst("^.*/(?=.)", "")).toList();
        recordFirst(permission, name + " " + String.join(" ", withoutFolders) + ": ordered");
        try {
            Object result = command.call();
            note(AuditEvent.Kind.DONE, permission, name + ": " + Objects.toString(result, "done"));
            return result;
        } catch (Exception e) {
            note(AuditEvent.Kind.REFUSED, permission, name + ": " + e.getMessage());
            throw e;
        }
    }

    private void recordFirst(Permission permission, String detail) throws InterruptedException {
        Trail trail = trail();
        if (trail != null) {
            try {
                trail.log
                        .record(event(trail, Acting.current().orElseThrow(), AuditEvent.Kind.DONE, permission, detail))
                        .toCompletableFuture()
                        .get(MAX_WAIT_SECONDS, TimeUnit.SECONDS);
                return;
            } catch (TimeoutException stillQueued) {
                return;
            } catch (ExecutionException e) {
                LOG.warn("A command goes ahead of its audit record: {}", e.getMessage());
            }
        }
        note(AuditEvent.Kind.DONE, permission, detail);
    }

    private void note(AuditEvent.Kind kind, Permission permission, String detail) {
        Acting acting = Acting.current().orElseThrow();
        try {
            whenThere(
                    MAX_WAITING,
                    trail -> acting.run(() -> trail.log.note(event(trail, acting, kind, permission, detail))));
        } catch (LinkageError bundleWasReplaced) {
            LOG.debug("The order is on record, and its outcome is in the deployer's history", bundleWasReplaced);
        }
    }

    private static AuditEvent event(
            Trail trail, Acting acting, AuditEvent.Kind kind, Permission permission, String detail) {
        Tsi nobody = trail.shell.network().tsi(0);
        Tsi who = trail.shell.identityOf(acting.person()).orElse(nobody);
        String text = detail.replace("\n", ", ").replaceAll("[^ -~]", "?");
        return new AuditEvent(
                kind,
                permission,
                who,
                who,
                new IdentityRange(nobody.mni(), 0, 0),
                text.substring(0, Math.min(text.length(), Person.MAX_UNSIGNED_DETAIL)));
    }

    private synchronized @Nullable Trail trail() {
        return log == null || shell == null ? null : new Trail(log, shell);
    }

    private synchronized void whenThere(int room, Consumer<Trail> record) {
        if (waiting.size() < room) {
            waiting.add(record);
        } else {
            LOG.warn("An audit record is lost: core is away, and {} are waiting", waiting.size());
        }
        flush();
    }

    private void flush() {
        Trail trail = trail();
        while (trail != null && !waiting.isEmpty()) {
            waiting.remove().accept(trail);
        }
    }
}
