package tetra.ss.lab.call;

import java.util.Map;
import java.util.Set;
import tetra.ss.api.call.Call;
import tetra.ss.codec.identity.Tsi;

/**
 * Who hears a connected call, as the switch itself has it.
 *
 * @param listeners each attached user, and the identity that they were attached as: their own, or their group's
 */
public record Audience(Call call, Set<Tsi> participants, Map<Tsi, Tsi> listeners, Set<Tsi> intruders) {}
