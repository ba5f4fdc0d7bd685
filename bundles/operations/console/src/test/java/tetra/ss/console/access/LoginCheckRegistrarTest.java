package tetra.ss.console.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.felix.hc.api.Result;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.osgi.framework.BundleContext;
import tetra.ss.settings.CheckedConfig;

class LoginCheckRegistrarTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "tetra.ss.console | true | LoginCheck | OK",
                "other, tetra.ss.console | true | LoginCheck | OK",
                "tetra.ss.console | false | | WARN",
                "other | true | DenyAllLogins | CRITICAL",
                " | true | DenyAllLogins | CRITICAL",
                " | false | DenyAllLogins | CRITICAL"
            })
    void theGateOpensOnlyWithALoginAndWithFelixsDefaultPasswordOff(
            String requiredProviders, boolean hasLogin, String offered, Result.Status health) {
        List<String> registered = new ArrayList<>();
        Map<String, String> settings = hasLogin ? Map.of("logins", LoginsTest.ANNA) : Map.of();
        LoginCheckRegistrar keeper = new LoginCheckRegistrar(
                CheckedConfig.of(ConsoleConfig.class, settings),
                fake(BundleContext.class, (self, method, arguments) -> {
                    if (method.getName().equals("registerService")) {
                        registered.add(arguments[1].getClass().getSimpleName());
                    }
                    return method.getName().equals("getProperty") ? requiredProviders : null;
                }));

        keeper.start();

        assertThat(registered).isEqualTo(offered == null ? List.of() : List.of(offered));
        assertThat(keeper.execute().getStatus()).isEqualTo(health);
    }

    private static <T> T fake(Class<T> type, InvocationHandler answers) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, answers));
    }
}
