package tetra.ss.as.api;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What an import of named areas did, or a dry run would do. Immutable.
 *
 * @param sitesByName how many sites lie in each area, in the order of their names
 * @param warnings what may not be as the planner meant it, in words
 */
public record AreaImport(Map<String, Integer> sitesByName, List<String> warnings) {
    public AreaImport {
        sitesByName = Collections.unmodifiableMap(new TreeMap<>(sitesByName));
        warnings = List.copyOf(warnings);
    }
}
