package tetra.ss.deployer;

import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditLog;
import tetra.ss.api.audit.Person;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.Directory;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;
import tetra.ss.deployer.DeploymentRecords.Entry;
import tetra.ss.deployer.DeploymentRecords.Stage;

/** Hands {@link DeploymentRecords} to core. It needs {@link NewerContracts}. */
final class TrailWriter {
    private static final Permission DEPLOY = new Permission("ss.deploy");
    private static final int MAX_WAIT_SECONDS = 5;

    private TrailWriter() {}

    /** Returns false if core is away. */
    static boolean write(ServiceLookup services, Entry entry) {
        Optional<AuditLog> log = services.find(AuditLog.class);
        Optional<Mni> network = services.find(Directory.class).map(Directory::network);
        if (log.isEmpty() || network.isEmpty()) {
            return false;
        }
        AuditEvent event = event(network.get(), entry);
        if (entry.stage() != Stage.ORDERED || !recordNow(log.get(), event)) {
            log.get().note(event);
        }
        return true;
    }

    static AuditEvent event(Mni network, Entry entry) {
        AuditEvent event = new AuditEvent(
                entry.stage() == Stage.REFUSED ? AuditEvent.Kind.REFUSED : AuditEvent.Kind.DONE,
                DEPLOY,
                network.tsi(0),
                network.tsi(0),
                new IdentityRange(network, 0, 0),
                entry.detail());
        return entry.login().isEmpty()
                ? event
                : Person.of(Person.KARAF, entry.login()).sign(event);
    }

    /** Returns false if core has refused it. One that takes too long is still in core's queue. */
    private static boolean recordNow(AuditLog log, AuditEvent event) {
        try {
            log.record(event).toCompletableFuture().get(MAX_WAIT_SECONDS, TimeUnit.SECONDS);
            return true;
        } catch (TimeoutException stillQueued) {
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return true;
        } catch (ExecutionException refused) {
            return false;
        }
    }
}
