package tetra.ss.api.provisioning;

import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.codec.identity.Tsi;

/**
 * A whiteboard: a bundle that lets others act as a user registers this, so that {@link Subscribers} shows those
 * credentials and revokes them with the user. Thread-safe: it runs on the asker's thread, and may wait. The order of its
 * results is kept. Whatever it throws fails the whole request, and nothing is removed.
 */
@ConsumerType
public interface CredentialSource {
    /**
     * One way to act as a user. Immutable.
     *
     * @param service the short name of the bundle that keeps it
     * @param holding what it is, without any secret, and how it is removed
     * @param revocation the record that shares the commit of its removal. Seeing or removing another user's credential
     *     needs this record's permission over that user.
     */
    record Credential(String service, Holding holding, AuditEvent revocation) {}

    /** Returns the credentials that act as a user, with records that name the asker as their actor. */
    List<Credential> credentialsOf(Tsi user, Tsi asker);
}
