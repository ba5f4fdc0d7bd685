package tetra.ss.console.access;

import java.util.function.Consumer;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.audit.AuditLog;
import tetra.ss.api.audit.Person;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.Directory;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Tsi;

/** Puts failed logins and administrators' changes into the audit trail or, while core is away, into the log. */
final class LoginRecords {
    private static final Logger LOG = LoggerFactory.getLogger(LoginRecords.class);
    private static final Permission CHANGE = new Permission("console.change");

    private final BundleContext bundle;

    LoginRecords(BundleContext bundle) {
        this.bundle = bundle;
    }

    void failed(String name, String address) {
        Person claimed = Person.of(Person.CONSOLE, name);
        if (!with(AuditLog.class, log -> log.loginFailed(claimed, address))) {
            LOG.warn("The login of {} from {} failed", claimed, address);
        }
    }

    /** Felix's own pages install bundles and edit settings. The body is not read, since it may hold a password. */
    void changing(Login login, String request) {
        Person person = Person.of(Person.CONSOLE, login.name());
        String text = ("request " + request).replaceAll("[^ -~]", "?");
        String detail = text.substring(0, Math.min(text.length(), Person.MAX_UNSIGNED_DETAIL));
        LOG.info("{} by {}", detail, person);
        with(Directory.class, directory -> {
            Tsi who = Tsi.parse(login.identity(), directory.network());
            IdentityRange nobody = new IdentityRange(directory.network(), 0, 0);
            AuditEvent event = new AuditEvent(AuditEvent.Kind.DONE, CHANGE, who, who, nobody, detail);
            with(AuditLog.class, log -> log.note(person.sign(event)));
        });
    }

    private <T> boolean with(Class<T> contract, Consumer<T> use) {
        ServiceReference<T> reference = bundle.getServiceReference(contract);
        T service = reference == null ? null : bundle.getService(reference);
        if (service == null) {
            return false;
        }
        try {
            use.accept(service);
            return true;
        } finally {
            bundle.ungetService(reference);
        }
    }
}
