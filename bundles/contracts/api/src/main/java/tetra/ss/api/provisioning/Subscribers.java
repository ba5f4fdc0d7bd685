package tetra.ss.api.provisioning;

import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.host.Directory;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;

/**
 * Shows and removes what all services hold for one user or group. Thread-safe. The methods wait, so never call them from
 * a service's hook. They throw {@link RefusedException}, with a message for the operator. Settings are in the order of
 * their services' names, and watches in the order of their targets.
 *
 * <p>A watch is known only to an auditor, and to its monitor and whoever set it. For anyone else, every answer is the
 * same with the watch as without it.
 */
@ProviderType
public interface Subscribers {
    /**
     * One setting. Immutable.
     *
     * @param owner whose setting it is. That is someone else if it only names the one asked about.
     * @param text its value in words; may be empty
     */
    record Setting(String service, String kind, Tsi owner, String text) {}

    /** One watch. Immutable. */
    record Watch(String service, Tsi target, Tsi monitor, Tsi setBy, String text) {}

    /**
     * What was found, or removed. Immutable.
     *
     * @param watches those on the identity, and those that it monitors or has set
     * @param grants those that it holds
     * @param notes what else the asker should know, such as what was left out, or why a service does nothing
     */
    record Subscriber(
            Tsi identity,
            Directory.Kind kind,
            List<Setting> settings,
            List<Watch> watches,
            List<Grant> grants,
            List<String> notes) {
        public Subscriber {
            settings = List.copyOf(settings);
            watches = List.copyOf(watches);
            grants = List.copyOf(grants);
            notes = List.copyOf(notes);
        }
    }

    /** Returns what the viewer may see. It refuses an identity that is unknown to the switch and has nothing to show. */
    Subscriber show(Requester viewer, Tsi identity);

    /**
     * Removes an identity's settings, watches and grants, and takes it out of others' settings. That is one commit with
     * its audit records, or nothing.
     *
     * @param dryRun whether to check everything and change nothing
     * @return what was removed
     */
    Subscriber forget(Requester user, Tsi identity, boolean dryRun);

    /** Returns to an auditor the watches on a range, or all of them. The audit trail records that. */
    List<Watch> watches(Requester auditor, Optional<IdentityRange> targets);
}
