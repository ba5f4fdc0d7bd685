package tetra.ss.api.provisioning;

import java.util.List;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;

/**
 * Something that a service has stored about a user or group. Immutable.
 *
 * @param kind what it is, such as the name of its table
 * @param owner whose setting it is. That is someone else if the setting only names the one asked about.
 * @param text its value, in words for an operator; may be empty
 * @param removal takes the one asked about out of it
 */
public record Holding(String kind, Tsi owner, String text, List<Change> removal) {
    public Holding {
        removal = List.copyOf(removal);
    }
}
