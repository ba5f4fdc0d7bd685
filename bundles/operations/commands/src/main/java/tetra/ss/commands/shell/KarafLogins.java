package tetra.ss.commands.shell;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.Objects;
import javax.security.auth.Subject;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.util.tracker.ServiceTracker;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.audit.Person;

/** Hears of Karaf's failed logins from Event Admin. It uses reflection, since plain Felix lacks that package. */
final class KarafLogins extends ServiceTracker<Object, ServiceRegistration<?>> {
    private static final Logger LOG = LoggerFactory.getLogger(KarafLogins.class);
    private static final String API = "org.osgi.service.event.";

    private final CommandRecords records;

    KarafLogins(BundleContext bundle, CommandRecords records) {
        super(bundle, API + "EventAdmin", null);
        this.records = records;
    }

    @Override
    public @Nullable ServiceRegistration<?> addingService(ServiceReference<Object> admin) {
        try {
            Class<?> type = admin.getBundle().loadClass(API + "EventHandler");
            Method property = admin.getBundle().loadClass(API + "Event").getMethod("getProperty", String.class);
            Object handler =
                    Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (self, method, given) -> {
                        if (method.getDeclaringClass() == Object.class) {
                            return method.getName().equals("equals")
                                    ? self == Objects.requireNonNull(given)[0]
                                    : method.invoke(this);
                        }
                        Object event = Objects.requireNonNull(given)[0];
                        failed(property.invoke(event, "username"), property.invoke(event, "subject"));
                        return null;
                    });
            return context.registerService(
                    type.getName(),
                    handler,
                    FrameworkUtil.asDictionary(Map.of("event.topics", "org/apache/karaf/login/FAILURE")));
        } catch (ReflectiveOperationException e) {
            LOG.error("Karaf's failed logins will not be in the audit trail", e);
            return null;
        }
    }

    @Override
    public void removedService(ServiceReference<Object> admin, ServiceRegistration<?> handler) {
        handler.unregister();
    }

    /** Karaf names a client as in {@code ssh(/10.0.0.7:50312)}. */
    private void failed(@Nullable Object login, @Nullable Object subject) {
        String client = Karaf.principal(subject instanceof Subject known ? known : null, "ClientPrincipal")
                .orElse("");
        records.loginFailed(
                Person.of(Person.KARAF, Objects.toString(login, "")), client.replaceAll("^\\w+\\((.*/)?|\\)$", ""));
    }
}
