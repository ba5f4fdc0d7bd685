package tetra.ss.api.operations;

import java.time.Instant;
import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A bundle that uses TLS registers one, and the metrics then show when its certificates expire. It is asked on any
 * thread, and must answer from memory. If it throws, its certificates are left out.
 */
@ConsumerType
public interface CertificateSource {
    /**
     * One certificate. Immutable.
     *
     * @param use what it is for, such as {@code sip} or {@code sip peer 901-2}
     * @param subject its subject's name
     */
    record Expiry(String use, String subject, Instant notAfter) {}

    /** Returns the certificates that are configured now. */
    List<Expiry> certificates();
}
