package tetra.ss.console.view;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import tetra.ss.api.isi.IsiLink;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.ServiceInfo;
import tetra.ss.api.operations.Status;
import tetra.ss.api.service.SupplementaryService;
import tetra.ss.console.view.InstalledBundle.State;

class ServicesViewTest {
    @Test
    void anAbsentServiceSaysWhy() {
        List<ServiceInfo> known =
                Stream.of("gone", "late", "off").map(ServicesViewTest::absent).toList();

        assertThat(states(view(known, service("tetra.ss.off", State.STOPPED), service("tetra.ss.late", State.STARTED))))
                .containsExactly("gone not installed", "late not ready", "off stopped");
    }

    @Test
    void aServiceThatCoreHasNeverSeenIsListedAndNoneIsCalledNotInstalledThatMayBeItsOwn() {
        assertThat(states(view(List.of(absent("own")), service("com.vendor.impl", State.UNRESOLVED))))
                .containsExactly("impl not resolved", "own not running");
    }

    @Test
    void ofTwoVersionsTheStartedOneCounts() {
        assertThat(states(view(null, service("tetra.ss.two", State.STOPPED), service("tetra.ss.two", State.STARTED))))
                .containsExactly("two waits for core");
    }

    @Test
    void aStoppedLinkIsNamedAndOneWithNothingToDoIsNot() {
        assertThat(view(
                                List.of(),
                                bundle("a.link", State.STOPPED, IsiLink.class),
                                bundle("b.link", State.STARTED, IsiLink.class))
                        .linkAway())
                .containsExactly("The link's bundle a.link is stopped, so its networks cannot be reached.");
    }

    private static Stream<String> states(ServicesView view) {
        return view.services().stream()
                .map(service -> service.name() + " " + service.whyAbsent().orElse(""));
    }

    private static ServiceInfo absent(String name) {
        return new ServiceInfo(name, Status.State.ABSENT, Optional.empty(), OptionalLong.empty());
    }

    private static InstalledBundle service(String name, State state) {
        return bundle(name, state, SupplementaryService.class);
    }

    private static InstalledBundle bundle(String name, State state, Class<?> contract) {
        return new InstalledBundle(name, "1.0.0", Optional.empty(), state, Set.of(contract.getName()));
    }

    /** Without a list of services there is no core. */
    private static ServicesView view(@Nullable List<ServiceInfo> services, InstalledBundle... bundles) {
        Monitor core = stub(Monitor.class, (method, arguments) -> method.equals("services") ? services : List.of());
        Contracts contracts = stub(
                Contracts.class,
                (method, arguments) -> method.equals("bundles")
                        ? List.of(bundles)
                        : Optional.of(core).filter(unused -> services != null && arguments[0] == Monitor.class));
        return ServicesView.of(new PageRequest(contracts, "9001", name -> null));
    }

    private static <T> T stub(Class<T> type, BiFunction<String, Object[], Object> answers) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (proxy, method, arguments) -> answers.apply(method.getName(), arguments)));
    }
}
