package tetra.ss.console.access;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.felix.hc.api.HealthCheck;
import org.apache.felix.hc.api.Result;
import org.apache.felix.hc.api.ResultLog;
import org.apache.felix.webconsole.spi.SecurityProvider;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.BundleListener;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.metatype.annotations.Designate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.settings.CheckedConfig;

/** Offers the {@link LoginCheck} to the Web Console while somebody can log in, and reports why not otherwise. Thread-safe. */
@Component(
        service = HealthCheck.class,
        configurationPid = LoginCheckRegistrar.ID,
        immediate = true,
        property = {HealthCheck.NAME + "=tetra-ss logins", HealthCheck.TAGS + "=tetra-ss"})
@Designate(ocd = ConsoleConfig.class)
public final class LoginCheckRegistrar implements HealthCheck {
    static final String ID = "tetra.ss.console";

    private static final Logger LOG = LoggerFactory.getLogger(LoginCheckRegistrar.class);
    private static final String REQUIRED_PROVIDERS = "felix.webconsole.security.providers";
    private static final Map<String, Object> PROPERTIES =
            Map.of(SecurityProvider.PROPERTY_ID, ID, Constants.SERVICE_RANKING, Integer.MAX_VALUE);

    private final BundleContext bundle;
    private final CheckedConfig<ConsoleConfig> config;
    private final LoginCheck check;
    private final BundleListener handOver = this::bundleChanged;
    private @Nullable ServiceRegistration<SecurityProvider> offer;
    private volatile List<ResultLog.Entry> health = List.of();

    @Activate
    public LoginCheckRegistrar(BundleContext bundle, Map<String, Object> properties) {
        this(CheckedConfig.open(ConsoleConfig.class, bundle, properties), bundle);
    }

    LoginCheckRegistrar(CheckedConfig<ConsoleConfig> config, BundleContext bundle) {
        this.bundle = bundle;
        this.config = config;
        check = new LoginCheck(new LoginRecords(bundle));
    }

    @Activate
    void start() {
        if (isRequired()) {
            bundle.addBundleListener(handOver);
        }
        apply(config.get());
    }

    @Modified
    void configure(Map<String, Object> properties) {
        apply(config.update(properties));
    }

    private synchronized void apply(ConsoleConfig settings) {
        Logins logins = new Logins(words(settings.logins()));
        check.admit(logins, new SameOrigin(words(settings.hosts())));
        List<ResultLog.Entry> found = new ArrayList<>();
        logins.problems().forEach(problem -> found.add(new ResultLog.Entry(Result.Status.WARN, problem)));
        if (!isRequired()) {
            offer(new DenyAllLogins(), DenyAllLogins.PROPERTIES);
            found.add(new ResultLog.Entry(
                    Result.Status.CRITICAL,
                    "the console is off, and accepts Felix's default password whenever this bundle is away: give the"
                            + " framework the lines of console/framework.properties, and restart it"));
        } else if (logins.size() == 0) {
            withdraw();
            found.add(new ResultLog.Entry(
                    Result.Status.WARN,
                    "nothing is served: add a line from tetra-ss console-login to the setting logins"));
        } else {
            offer(check, PROPERTIES);
        }
        found.forEach(problem -> LOG.warn("Console: {}", problem.getMessage()));
        found.add(new ResultLog.Entry(Result.Status.OK, "logins: " + logins.size()));
        health = found;
    }

    @Deactivate
    void stop() {
        bundle.removeBundleListener(handOver);
        config.close();
        check.shut();
        withdraw();
    }

    @Override
    public Result execute() {
        ResultLog log = new ResultLog();
        health.forEach(log::add);
        return new Result(log);
    }

    /** The Web Console knows providers by name, so when one of two overlapping versions stops it forgets both. */
    private synchronized void bundleChanged(BundleEvent event) {
        if (offer != null
                && event.getType() == BundleEvent.STOPPED
                && ID.equals(event.getBundle().getSymbolicName())) {
            offer.setProperties(FrameworkUtil.asDictionary(PROPERTIES));
        }
    }

    private synchronized void offer(SecurityProvider provider, Map<String, Object> properties) {
        if (offer == null) {
            offer = bundle.registerService(SecurityProvider.class, provider, FrameworkUtil.asDictionary(properties));
        }
    }

    private synchronized void withdraw() {
        if (offer != null) {
            offer.unregister();
            offer = null;
        }
    }

    private boolean isRequired() {
        return words(Objects.toString(bundle.getProperty(REQUIRED_PROVIDERS), ""))
                .contains(ID);
    }

    /** A {@code .cfg} file has no arrays, so one value may hold several entries. */
    private static List<String> words(String... values) {
        return Stream.of(values)
                .flatMap(Pattern.compile("[\\s,]+")::splitAsStream)
                .filter(word -> !word.isEmpty())
                .toList();
    }
}
