package tetra.ss.commands.shell;

import java.security.Principal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.security.auth.Subject;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Filter;
import org.osgi.framework.ServiceEvent;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.hooks.service.EventListenerHook;
import org.osgi.framework.hooks.service.FindHook;
import org.osgi.framework.hooks.service.ListenerHook;
import org.osgi.service.cm.ConfigurationAdmin;
import tetra.ss.api.audit.Person;

/**
 * What the wrappers need under Karaf. Its shell ignores service rankings, so the wrapped commands are hidden from it.
 * Nothing here imports Karaf's packages, since the same bundle runs in plain Felix.
 */
final class Karaf implements EventListenerHook, FindHook {
    private static final String SHELL = "org.apache.karaf.shell.core";

    private final BundleContext bundle;
    private final Filter wrapped;
    private final KarafAcls acls;
    private final KarafLogins logins;
    private final List<ServiceRegistration<?>> hooks = new ArrayList<>();

    Karaf(BundleContext bundle, Filter wrapped, ConfigurationAdmin configuration, CommandRecords records) {
        this.bundle = bundle;
        this.wrapped = wrapped;
        acls = new KarafAcls(configuration, bundle.getProperty("karaf.etc"));
        logins = new KarafLogins(bundle, records);
    }

    static boolean isRunning(BundleContext bundle) {
        return bundle.getProperty("karaf.etc") != null && bundle.getProperty("karaf.framework") != null;
    }

    /** Returns the name of a subject's principal of one of Karaf's classes. */
    static Optional<String> principal(@Nullable Subject subject, String type) {
        return Optional.ofNullable(subject).stream()
                .flatMap(known -> List.copyOf(known.getPrincipals()).stream())
                .filter(principal -> principal.getClass().getSimpleName().equals(type))
                .map(Principal::getName)
                .findFirst();
    }

    void open() {
        hooks.add(bundle.registerService(EventListenerHook.class, this, null));
        hooks.add(bundle.registerService(FindHook.class, this, null));
        logins.open(true);
    }

    void close() {
        logins.close();
        hooks.forEach(ServiceRegistration::unregister);
    }

    void protect(String scope, boolean ofService) {
        acls.protect(scope, ofService);
    }

    /** Asks as Karaf's ACLs do. The session's variable USER would not do, since its user can set it. */
    @SuppressWarnings("removal")
    Person person() {
        Subject subject = Subject.getSubject(java.security.AccessController.getContext());
        return Person.of(Person.KARAF, principal(subject, "UserPrincipal").orElse("-"));
    }

    @Override
    public void event(ServiceEvent event, Map<BundleContext, Collection<ListenerHook.ListenerInfo>> listeners) {
        if (event.getType() != ServiceEvent.UNREGISTERING && wrapped.match(event.getServiceReference())) {
            listeners.keySet().removeIf(Karaf::isShell);
        }
    }

    @Override
    public void find(
            BundleContext asker, String name, String filter, boolean all, Collection<ServiceReference<?>> found) {
        if (isShell(asker)) {
            found.removeIf(wrapped::match);
        }
    }

    private static boolean isShell(BundleContext context) {
        try {
            return SHELL.equals(context.getBundle().getSymbolicName());
        } catch (IllegalStateException stopped) {
            return false;
        }
    }
}
