package tetra.ss.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes a component's settings as Declarative Services would: the declared defaults, with some overridden. */
public final class Configs {
    private Configs() {}

    /**
     * Returns the settings.
     *
     * @param type the annotation that declares them
     * @param overrides values by name, each of its declared type; an unknown name fails the test
     */
    public static <T> T of(Class<T> type, Map<String, ?> overrides) {
        Set<String> names = Stream.of(type.getDeclaredMethods())
                .map(method -> method.getName())
                .collect(Collectors.toSet());
        assertThat(names).containsAll(overrides.keySet());
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (proxy, method, arguments) -> overrides.containsKey(method.getName())
                        ? overrides.get(method.getName())
                        : method.getDefaultValue()));
    }
}
