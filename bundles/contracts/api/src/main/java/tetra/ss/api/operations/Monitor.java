package tetra.ss.api.operations;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletionStage;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.api.listening.Session;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;

/**
 * Core, as an operator's tools see it. Thread-safe; call nothing here from a service's hook. Stages complete in no fixed order.
 *
 * <p>Core decides what a viewer is shown, so callers need filter nothing. What would tell who is listened to goes only
 * to an authenticated viewer who holds that service's {@code listen} permission over the target. For anyone else it is
 * left out with no gap and no count. The caller must have identified the viewer. Stages fail with {@link RefusedException} if
 * core is overloaded or stopping.
 */
@ProviderType
public interface Monitor {
    /** Returns every service that core has seen, by name. */
    List<ServiceInfo> services();

    /** Returns {@link ServiceInfo#licenceDaysLeft} for any feature, such as {@code isi}, which is no service. */
    OptionalLong licenceDaysLeft(String feature);

    /** Returns the end of the last day of a feature's licence, without any grace period, if that is known. */
    default Optional<Instant> licenceEnd(String feature) {
        return Optional.empty();
    }

    /** Returns the networks that the links are set up to reach. */
    List<PeerInfo> peers();

    /** Returns the connected calls, in the order of the switch's numbers. */
    CompletionStage<List<CallInfo>> calls(Requester viewer);

    /** Returns the sessions, oldest first: each once for every party who is heard in it and whom the viewer may listen to, with that party as its target. */
    CompletionStage<List<Session>> listening(Requester viewer);

    /** Returns what {@link #listening} does, with the start of each. */
    default CompletionStage<List<SessionInfo>> sessions(Requester viewer) {
        return listening(viewer)
                .thenApply(all -> all.stream()
                        .map(session -> new SessionInfo(session, Optional.empty()))
                        .toList());
    }

    /**
     * Begins a trace, which holds what happens after this returns. Close it: only while one is open does tracing cost
     * the call path anything.
     *
     * <p>A filter keeps what its users send or hear: the messages with one of them among their {@link
     * TraceMessage#identities}, the calls and PDUs of the groups that they are in at that moment and, for a viewer with
     * the grant, the calls that they listen to. An SSI that this network does not know stands for that SSI in any network.
     * A filter of more than {@value Trace#MAX_MEMBERS} identities keeps the messages of every group.
     *
     * @param about the filter; none keeps all
     * @throws RefusedException if {@value Trace#MAX_OPEN} are open, or core is overloaded or stopping
     */
    Trace trace(Requester viewer, List<IdentityRange> about);

    /** Returns core's counts and latencies since it started. They name nobody. */
    Measurements measurements();
}
