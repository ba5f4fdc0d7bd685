package tetra.ss.rig;

import java.lang.reflect.Proxy;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.host.CallControl;

/** The lab's call control as core gets it: a test can take it away, replace it, or make its methods throw. */
public final class FaultyCallControl {
    private volatile Set<String> throwing = Set.of();
    private volatile boolean absent;
    private volatile @Nullable CallControl replacement;

    FaultyCallControl() {}

    /** Makes the methods of these names throw, and no others. */
    public void throwAt(String... methods) {
        throwing = Set.of(methods);
    }

    public void setAbsent(boolean away) {
        absent = away;
    }

    public void replaceWith(CallControl other) {
        replacement = other;
    }

    @Nullable
    CallControl around(CallControl lab) {
        CallControl real = Objects.requireNonNullElse(replacement, lab);
        if (absent || throwing.isEmpty()) {
            return absent ? null : real;
        }
        return (CallControl) Proxy.newProxyInstance(
                CallControl.class.getClassLoader(), new Class<?>[] {CallControl.class}, (proxy, method, arguments) -> {
                    if (throwing.contains(method.getName())) {
                        throw new IllegalStateException("the switch fails");
                    }
                    return method.invoke(real, arguments);
                });
    }
}
