package tetra.ss.console.view;

import java.util.Optional;

/** Finds what other bundles provide at this moment. */
public interface Contracts {
    /** Returns the highest-ranked provider of a contract. */
    <T> Optional<T> find(Class<T> contract);

    /** Returns the description of the installed bundle with this symbolic name. */
    Optional<String> descriptionOf(String bundle);

    /** Returns the description of an installed bundle that provides a contract when it runs. */
    Optional<String> providerOf(Class<?> contract);
}
