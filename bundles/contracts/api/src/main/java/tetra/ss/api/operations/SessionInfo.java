package tetra.ss.api.operations;

import java.time.Instant;
import java.util.Optional;
import tetra.ss.api.listening.Session;

/**
 * A session, as it concerns one party who is heard in it. Immutable.
 *
 * @param since when that party began to be heard under the present grant; empty before the session has begun, and for
 *     listening that the switch reported to a core that had not started it
 */
public record SessionInfo(Session session, Optional<Instant> since) {}
