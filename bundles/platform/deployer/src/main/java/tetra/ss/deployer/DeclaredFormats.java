package tetra.ss.deployer;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.wiring.BundleCapability;
import org.osgi.framework.wiring.BundleRevision;
import tetra.ss.api.store.StateFormats;

/** The state formats that a bundle declares for one owner with {@link StateFormats}. */
record DeclaredFormats(Set<Integer> reads, Set<Integer> writes) {
    static final DeclaredFormats NONE = new DeclaredFormats(Set.of(), Set.of());

    /** Returns a bundle's declarations, by owner. */
    static Map<String, DeclaredFormats> declaredBy(Bundle bundle) {
        Map<String, DeclaredFormats> declared = new TreeMap<>();
        for (BundleCapability capability :
                bundle.adapt(BundleRevision.class).getDeclaredCapabilities(StateFormats.NAMESPACE)) {
            Map<String, Object> attributes = capability.getAttributes();
            declared.put(
                    String.valueOf(attributes.get("owner")),
                    new DeclaredFormats(numbers(attributes.get("reads")), numbers(attributes.get("writes"))));
        }
        return declared;
    }

    /** Tells whether a {@code Provide-Capability} header declares an owner, for a jar that is not installed. */
    static boolean isDeclaredIn(String header, String owner) {
        return Pattern.compile(";\\s*owner(:String)?\\s*=\\s*\"?" + Pattern.quote(owner) + "\"?\\s*([;,]|$)")
                .matcher(header)
                .find();
    }

    private static Set<Integer> numbers(@Nullable Object attribute) {
        if (attribute instanceof List<?> list && list.stream().allMatch(Long.class::isInstance)) {
            return list.stream()
                    .map(number -> ((Long) number).intValue())
                    .collect(Collectors.toCollection(TreeSet::new));
        }
        throw new IllegalArgumentException(
                "its " + StateFormats.NAMESPACE + " capability needs reads and writes of type List<Long>");
    }
}
