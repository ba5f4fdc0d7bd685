package tetra.ss.api.audit;

/**
 * A record that a search has found. Immutable.
 *
 * @param chain the node that wrote it. A chain that came from a back-up or another machine's archive has a slash and a
 *     mark behind the node's name.
 */
public record AuditMatch(String chain, AuditRecord record) {}
