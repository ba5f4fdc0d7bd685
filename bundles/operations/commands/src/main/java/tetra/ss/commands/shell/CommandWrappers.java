package tetra.ss.commands.shell;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.felix.service.command.CommandProcessor;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Function;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.Filter;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.util.tracker.ServiceTracker;
import tetra.ss.api.audit.Person;
import tetra.ss.api.operations.Shell;

/**
 * Stands between the shell and every command that has a usage line, whichever bundle and release it comes from. Each
 * name has one wrapper, which calls the newest bundle that offers it. It needs neither core nor the switch.
 */
@Component(service = CommandWrappers.class, immediate = true)
public final class CommandWrappers {
    /** The service property that marks a supplementary service's command, which Karaf's managers may run. */
    public static final String OF_SERVICE = "tetra.ss.of-service";

    private static final String SCOPE = CommandProcessor.COMMAND_SCOPE;
    private static final String FUNCTION = CommandProcessor.COMMAND_FUNCTION;
    private static final int RENEW_MILLIS = 200;
    private static final Comparator<ServiceReference<?>> NEWEST_LAST = Comparator.<ServiceReference<?>>comparingInt(
                    service -> service.getProperty(Constants.SERVICE_RANKING) instanceof Integer rank ? rank : 0)
            .thenComparing(service -> (Long) service.getProperty(Constants.SERVICE_ID));

    private final class Wrapper implements Function {
        private final String name;
        private final Set<ServiceReference<?>> targets = ConcurrentHashMap.newKeySet();
        private @Nullable ServiceRegistration<Function> offer;

        Wrapper(String name) {
            this.name = name;
        }

        @Override
        public @Nullable Object execute(CommandSession session, List<@Nullable Object> arguments) throws Exception {
            ServiceReference<?> newest = targets.stream().max(NEWEST_LAST).orElse(null);
            Object target = newest == null ? null : bundle.getService(newest);
            if (newest == null || target == null) {
                throw new CommandException(name + " is not available now; see ss:health");
            }
            Person person =
                    karaf == null ? Person.of(Person.LOCAL, System.getProperty("user.name", "")) : karaf.person();
            try {
                return new WrappedCommand(name, usageOf(newest), target, records).run(session, person, arguments);
            } finally {
                try {
                    bundle.ungetService(newest);
                    renew();
                } catch (IllegalStateException expected) {
                    // The command has stopped this bundle.
                }
            }
        }

        Usage usageOf(ServiceReference<?> target) {
            return new Usage(name, texts(target, Shell.USAGE));
        }

        void offer() {
            String[] parts = name.split(":", 2);
            String usage = targets.stream()
                    .max(NEWEST_LAST)
                    .map(newest -> usageOf(newest).help())
                    .orElse(name);
            withdraw();
            offer = bundle.registerService(
                    Function.class,
                    this,
                    FrameworkUtil.asDictionary(Map.of(
                            SCOPE,
                            parts[0],
                            FUNCTION,
                            new String[] {parts[1]},
                            "osgi.command.description",
                            usage,
                            Constants.SERVICE_RANKING,
                            Integer.MAX_VALUE)));
        }

        void withdraw() {
            if (offer != null) {
                offer.unregister();
                offer = null;
            }
        }
    }

    private final BundleContext bundle;
    private final CommandRecords records;
    private final @Nullable Karaf karaf;
    private final ServiceTracker<Object, List<String>> tracker;
    private final Map<String, Wrapper> byName = new HashMap<>();

    /** Commands that Karaf had seen before they could be hidden. When one goes, Karaf forgets its wrapper too. */
    private final Set<ServiceReference<?>> seenByKaraf = new HashSet<>();

    private final Set<String> forgotten = new HashSet<>();
    private boolean starting = true;

    @Activate
    public CommandWrappers(
            BundleContext bundle, @Reference CommandRecords records, @Reference ConfigurationAdmin configuration)
            throws InvalidSyntaxException {
        this.bundle = bundle;
        this.records = records;
        Filter commands = bundle.createFilter("(&(%s=*)(%s=*)(%s=*))".formatted(SCOPE, FUNCTION, Shell.USAGE));
        karaf = Karaf.isRunning(bundle) ? new Karaf(bundle, commands, configuration, records) : null;
        tracker = new ServiceTracker<>(bundle, commands, null) {
            @Override
            public List<String> addingService(ServiceReference<Object> service) {
                return wrap(service);
            }

            @Override
            public void removedService(ServiceReference<Object> service, List<String> names) {
                unwrap(service, names);
            }
        };
    }

    @Activate
    void start() {
        if (karaf != null) {
            karaf.open();
        }
        tracker.open(true);
        synchronized (this) {
            starting = false;
        }
    }

    @Deactivate
    void stop() {
        tracker.close();
        if (karaf != null) {
            karaf.close();
        }
    }

    private synchronized List<String> wrap(ServiceReference<?> service) {
        String scope = Objects.toString(service.getProperty(SCOPE));
        List<String> names = new ArrayList<>();
        if (karaf != null) {
            karaf.protect(scope, Boolean.TRUE.equals(service.getProperty(OF_SERVICE)));
        }
        for (String function : texts(service, FUNCTION)) {
            Wrapper wrapper = byName.computeIfAbsent(scope + ":" + function, Wrapper::new);
            wrapper.targets.add(service);
            names.add(wrapper.name);
            if (wrapper.offer == null) {
                wrapper.offer();
            }
            if (karaf != null && starting) {
                // Karaf calls the first of a name, and withdrawing any of them removes them all.
                seenByKaraf.add(service);
                wrapper.offer();
            }
        }
        return names;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // nothing waits for it
    private synchronized void unwrap(ServiceReference<?> service, List<String> names) {
        boolean seen = seenByKaraf.remove(service);
        for (String name : names) {
            Wrapper wrapper = Objects.requireNonNull(byName.get(name));
            wrapper.targets.remove(service);
            if (wrapper.targets.isEmpty()) {
                byName.remove(name);
                wrapper.withdraw();
            } else if (seen) {
                // Karaf may be told of this service's end after us.
                forgotten.add(name);
                CompletableFuture.runAsync(
                        this::renew, CompletableFuture.delayedExecutor(RENEW_MILLIS, TimeUnit.MILLISECONDS));
            }
        }
    }

    private synchronized void renew() {
        forgotten.stream().map(byName::get).filter(Objects::nonNull).forEach(Wrapper::offer);
        forgotten.clear();
    }

    private static List<String> texts(ServiceReference<?> service, String property) {
        Object value = service.getProperty(property);
        Stream<?> items = value instanceof Object[] array
                ? Stream.of(array)
                : value instanceof List<?> list ? list.stream() : Stream.ofNullable(value);
        return items.map(Object::toString).toList();
    }
}
