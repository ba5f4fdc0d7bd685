package tetra.ss.health;

import java.lang.reflect.Proxy;
import java.util.Map;

final class Stubs {
    private Stubs() {}

    /** Returns an object whose methods give these answers, by name. */
    static <T> T answering(Class<T> type, Map<String, Object> answers) {
        return type.cast(Proxy.newProxyInstance(
                Stubs.class.getClassLoader(),
                new Class<?>[] {type},
                (proxy, method, arguments) -> answers.get(method.getName())));
    }
}
