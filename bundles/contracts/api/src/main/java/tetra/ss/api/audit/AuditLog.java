package tetra.ss.api.audit;

import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.request.RefusedException;

/**
 * Adds records to the audit trail, for bundles that are not services. Thread-safe, and no method waits. One thread's
 * records keep their order. Each names the person who is {@link Acting} on the calling thread. Whoever can reach this
 * service is trusted. Only {@link #record} reports a failure.
 */
@ProviderType
public interface AuditLog {
    /** The permission in the record of a failed login. Nobody needs a grant of it. */
    Permission LOGIN = new Permission("ss.login");

    /**
     * Records an event.
     *
     * @return completes when the record is on disk, or fails with {@link RefusedException}
     */
    CompletionStage<Void> record(AuditEvent event);

    /** Records what has happened already. It is retried until it is written. A flood of refusals is counted. */
    void note(AuditEvent event);

    /**
     * Records a failed login, as {@link #note} does.
     *
     * @param claimed the name that was given; never pass a password or a token's secret
     * @param from the client's address, or empty if it is not known; any text is safe
     */
    void loginFailed(Person claimed, String from);
}
