package tetra.ss.console.view;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tetra.ss.api.host.Directory;
import tetra.ss.codec.identity.Mni;

/** Requests of the login 9001, to a switch that has one contract beside its directory. */
final class Requests {
    static final Mni HOME = new Mni(901, 1);

    private Requests() {}

    static PageRequest of(Map<String, String> parameters, Class<?> contract, InvocationHandler provider) {
        Map<Class<?>, InvocationHandler> providers =
                Map.of(contract, provider, Directory.class, (proxy, method, with) -> HOME);
        Contracts contracts = new Contracts() {
            @Override
            public <T> Optional<T> find(Class<T> wanted) {
                return Optional.ofNullable(providers.get(wanted)).map(handler -> fake(wanted, handler));
            }

            @Override
            public List<InstalledBundle> bundles() {
                return List.of();
            }
        };
        return new PageRequest(contracts, "9001", parameters::get);
    }

    static <T> T fake(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }
}
