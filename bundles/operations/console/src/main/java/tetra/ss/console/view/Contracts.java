package tetra.ss.console.view;

import java.util.List;
import java.util.Optional;

/** Finds what other bundles provide at this moment. */
public interface Contracts {
    /** Returns the highest-ranked provider of a contract. */
    <T> Optional<T> find(Class<T> contract);

    /** Returns every bundle in the framework, the one installed last first. */
    List<InstalledBundle> bundles();
}
