package tetra.ss.console.view;

import java.util.Optional;
import java.util.Set;
import tetra.ss.api.operations.Health;

/**
 * A bundle in the framework, running or not. Immutable.
 *
 * @param contracts the names of those that it provides when it runs, as its manifest declares them
 */
public record InstalledBundle(
        String symbolicName, String version, Optional<String> description, State state, Set<String> contracts) {
    /** From best to worst. */
    public enum State {
        STARTED,
        STOPPED,
        UNRESOLVED
    }

    boolean provides(Class<?> contract) {
        return contracts.contains(contract.getName());
    }

    /** Returns the end of the symbolic name, which by custom is that of the bundle's service. */
    String lastName() {
        return symbolicName.substring(symbolicName.lastIndexOf('.') + 1);
    }

    /** Returns the name of its health check. */
    String check() {
        return Health.TAG + " " + symbolicName.replaceFirst("^tetra\\.ss\\.", "");
    }

    /** A service's bundle is described by its full name, and then its standard in brackets. */
    Optional<String> title() {
        return description.map(text -> text.replaceFirst(" \\(.*", ""));
    }
}
