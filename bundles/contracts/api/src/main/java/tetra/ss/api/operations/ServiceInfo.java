package tetra.ss.api.operations;

import java.util.Optional;
import java.util.OptionalLong;

/**
 * One service. Immutable.
 *
 * @param version that of the bundle in charge; empty while there is none
 * @param licenceDaysLeft 0 on the licence's last day, and below that in its grace period; empty where there is none, or its end is not known
 */
public record ServiceInfo(String name, Status.State state, Optional<String> version, OptionalLong licenceDaysLeft) {}
