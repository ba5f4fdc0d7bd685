package tetra.ss.lab;

import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import tetra.ss.api.licence.Entitlements;

/** The entitlement service of a lab without OSGi, as a vendor might write one. It covers everything that is not withheld. */
public final class LabLicence implements Entitlements {
    private final Set<String> withheld = ConcurrentHashMap.newKeySet();
    private final Map<String, Integer> limits = new ConcurrentHashMap<>();

    public void limit(String name, int most) {
        limits.put(name, most);
    }

    @Override
    public OptionalInt limit(String name) {
        Integer most = limits.get(name);
        return most == null ? OptionalInt.empty() : OptionalInt.of(most);
    }

    public void set(String feature, boolean allowed) {
        if (allowed) {
            withheld.remove(feature);
        } else {
            withheld.add(feature);
        }
    }

    @Override
    public Object revision() {
        return Set.copyOf(withheld);
    }

    @Override
    public boolean allows(String feature) {
        return !withheld.contains(feature);
    }
}
