package tetra.ss.health;

import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.felix.hc.api.Result;
import org.osgi.framework.Bundle;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;
import org.osgi.service.component.runtime.dto.ComponentDescriptionDTO;
import tetra.ss.api.audit.AuditTrail;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.handover.Handover;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.isi.IsiInbox;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.operations.Status;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.api.store.Store;

/** Finds why a bundle, or one of its components, is not running. Thread-safe. */
final class StartCheck {
    private static final String HOST = Directory.class.getPackageName() + ".";

    /** A component that names this uses no service. It runs only beside some other bundle, such as Felix's commands. */
    private static final String ANY_SERVICE = "org.osgi.service.component.AnyService";

    /** The bundle that provides each interface that others cannot do without. */
    private static final Map<String, String> PROVIDERS = Map.of(
            Store.class.getName(),
            "store",
            Handover.class.getName(),
            "handover",
            ServiceRuntime.class.getName(),
            "core",
            IsiInbox.class.getName(),
            "core",
            Status.class.getName(),
            "core",
            Monitor.class.getName(),
            "core",
            Grants.class.getName(),
            "core",
            AuditTrail.class.getName(),
            "core",
            SupplementaryServices.class.getName(),
            "core");

    private final ServiceComponentRuntime components;

    StartCheck(ServiceComponentRuntime components) {
        this.components = components;
    }

    void examine(Bundle bundle, Findings findings) {
        String start = "start " + bundle.getBundleId();
        switch (bundle.getState()) {
            case Bundle.ACTIVE -> {
                findings.ok("version " + bundle.getVersion() + " is started");
                examineComponents(bundle, findings);
            }
            case Bundle.STARTING, Bundle.STOPPING ->
                findings.add(
                        Result.Status.TEMPORARILY_UNAVAILABLE,
                        "it is starting or stopping",
                        "Wait; if this lasts, take a thread dump");
            case Bundle.RESOLVED ->
                findings.add(
                        Result.Status.CRITICAL,
                        "it is stopped",
                        "Run " + start + ", or uninstall it if it is not wanted");
            default ->
                findings.add(
                        Result.Status.CRITICAL,
                        "it is not resolved",
                        "Run " + start + ", and install what that says is missing");
        }
    }

    private void examineComponents(Bundle bundle, Findings findings) {
        Collection<ComponentDescriptionDTO> described = components.getComponentDescriptionDTOs(bundle);
        Set<String> own = described.stream()
                .flatMap(component -> Stream.of(component.serviceInterfaces))
                .collect(Collectors.toSet());
        for (ComponentDescriptionDTO component : described) {
            if (component.defaultEnabled && !components.isComponentEnabled(component)) {
                findings.add(
                        Result.Status.CRITICAL, component.name + " is disabled", "Run scr:enable " + component.name);
            }
            for (ComponentConfigurationDTO state : components.getComponentConfigurationDTOs(component)) {
                if (state.state == ComponentConfigurationDTO.FAILED_ACTIVATION) {
                    findings.add(
                            Result.Status.CRITICAL,
                            component.name + " failed to start: " + cause(String.valueOf(state.failure)),
                            "Correct that, or its settings, and restart the bundle");
                }
                // What waits for another component of the same bundle is explained by that one.
                missing(component, state)
                        .filter(wanted -> !own.contains(wanted))
                        .forEach(wanted -> explain(wanted, findings));
            }
        }
    }

    private static Stream<String> missing(ComponentDescriptionDTO component, ComponentConfigurationDTO state) {
        return Stream.of(state.unsatisfiedReferences)
                .flatMap(unsatisfied ->
                        Stream.of(component.references).filter(reference -> reference.name.equals(unsatisfied.name)))
                .map(reference -> reference.interfaceName);
    }

    private static void explain(String wanted, Findings findings) {
        String simple = wanted.substring(wanted.lastIndexOf('.') + 1);
        if (PROVIDERS.containsKey(wanted)) {
            String provider = PROVIDERS.get(wanted);
            findings.add(
                    Result.Status.CRITICAL,
                    CauseOrder.WAITS_FOR_BUNDLE + provider,
                    "Install tetra.ss." + provider + ", or do what its check says");
        } else if (wanted.startsWith(HOST)) {
            findings.add(
                    Result.Status.CRITICAL,
                    CauseOrder.WAITS_FOR_SWITCH + simple,
                    "Have the host adapter register " + wanted + ", or uninstall this bundle");
        } else if (wanted.equals(Shell.class.getName())) {
            findings.ok("its shell commands are off until tetra.ss.commands runs");
        } else if (wanted.equals(ANY_SERVICE)) {
            findings.ok("its additions to other bundles are off where those are not installed");
        } else {
            findings.add(
                    Result.Status.WARN,
                    CauseOrder.WAITS_FOR_SERVICE + wanted,
                    "Install and start the bundle that provides it");
        }
    }

    /** Returns the first line of a stack trace's outermost cause that is not only a wrapper. */
    private static String cause(String stackTrace) {
        return stackTrace
                .lines()
                .filter(line -> !line.startsWith("\t") && !line.contains("InvocationTargetException"))
                .findFirst()
                .orElse("no cause is known")
                .replaceFirst("^(Caused by: )?([\\w.$]+: )?", "");
    }
}
