package tetra.ss.settings;

import static java.util.Objects.requireNonNull;

import java.lang.annotation.Annotation;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.api.operations.Problem;
import tetra.ss.api.operations.ProblemSource;

/**
 * A component's settings, read strictly. Declarative Services alone takes {@code yes} for false, ignores ranges and
 * misspelt keys, and fails on junk. Thread-safe.
 *
 * <pre>{@code
 * // In the constructor, which takes a BundleContext and a Map<String, Object>:
 * config = CheckedConfig.open(MyConfig.class, bundle, properties);
 * limit = config.get().limit();
 * // In the @Modified method, which takes the Map:
 * limit = config.update(properties).limit();
 * // In the @Deactivate method:
 * config.close();
 * }</pre>
 *
 * <p>Types, defaults, {@code min}, {@code max} and {@code options} come from the configuration type. A key with a bad
 * value, or a misspelt one, keeps its last good value, also over a restart, unless it has a {@link SafeValue}. The other
 * keys apply. The bundle's health check names the key and the value.
 *
 * <p>Under Karaf, a value in {@code data/tetra-ss/} comes back as a place that a clean start does not delete.
 *
 * @param <C> the configuration type
 */
public final class CheckedConfig<C extends Annotation> implements ProblemSource, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(CheckedConfig.class);

    private final Class<C> type;
    private final List<Setting> settings;
    private final LastGoodFile file;
    private final Places places;
    private final Consumer<? super C> check;
    private final Map<String, List<String>> readAtStart = new HashMap<>();
    private Map<String, List<String>> lastGood;
    private Map<String, List<String>> running = Map.of();
    private @Nullable ServiceRegistration<ProblemSource> registration;
    private volatile @Nullable C current;
    private volatile Set<String> refused = Set.of();
    private volatile List<Problem> problems = List.of();

    CheckedConfig(Class<C> type, LastGoodFile file, Consumer<? super C> check) {
        this(type, file, Places.AS_WRITTEN, check);
    }

    private CheckedConfig(Class<C> type, LastGoodFile file, Places places, Consumer<? super C> check) {
        this.places = places;
        this.type = type;
        this.file = file;
        this.check = check;
        settings = Setting.allOf(type);
        lastGood = stillValid(file.read());
    }

    /** Reads a component's first properties, and shows their problems in the bundle's health until {@link #close}. */
    public static <C extends Annotation> CheckedConfig<C> open(
            Class<C> type, BundleContext bundle, Map<String, ?> properties) {
        return open(type, bundle, properties, unused -> {});
    }

    /**
     * Likewise, with a rule that the type cannot state.
     *
     * @param check throws a {@link RuntimeException}, whose message health shows, to refuse an edit as a whole. The last
     *     good settings then stay. At the start they are checked too, and if they fail the defaults are used.
     */
    public static <C extends Annotation> CheckedConfig<C> open(
            Class<C> type, BundleContext bundle, Map<String, ?> properties, Consumer<? super C> check) {
        CheckedConfig<C> config = new CheckedConfig<>(type, LastGoodFile.of(bundle, type), Places.open(bundle), check);
        config.update(properties);
        config.publish(bundle);
        return config;
    }

    /** Reads properties without a framework, as in a test. Nothing is kept on disk. */
    public static <C extends Annotation> CheckedConfig<C> of(Class<C> type, Map<String, ?> properties) {
        return of(type, properties, unused -> {});
    }

    /** Likewise, with a rule that the type cannot state. */
    public static <C extends Annotation> CheckedConfig<C> of(
            Class<C> type, Map<String, ?> properties, Consumer<? super C> check) {
        CheckedConfig<C> config = new CheckedConfig<>(type, new LastGoodFile(null), check);
        config.update(properties);
        return config;
    }

    /** Takes the values of an instance of a public type that a test has made. */
    public static <C extends Annotation> CheckedConfig<C> copyOf(Class<C> type, C values) {
        Map<String, Object> properties = new HashMap<>();
        Setting.allOf(type).forEach(setting -> properties.put(setting.key(), setting.valueIn(values)));
        return of(type, properties);
    }

    /** Returns the settings in use. They are a proxy, so copy what the call path needs into plain fields. */
    public C get() {
        return requireNonNull(current);
    }

    /** Takes changed properties, and returns the settings in use. It does not throw for bad ones. */
    public synchronized C update(Map<String, ?> properties) {
        boolean starting = current == null;
        Edit edit = new Edit(settings, properties, lastGood);
        Optional<String> objection = objectionTo(edit);
        if (objection.isEmpty()) {
            // A component may start before its configuration has been delivered.
            if (!edit.good().equals(lastGood) && !(starting && edit.good().isEmpty())) {
                lastGood = edit.good();
                file.write(lastGood);
            }
        } else if (!starting) {
            edit.refuseWhole(objection.get(), running, "the earlier ones");
        } else if (objectionTo(new Edit(settings, lastGood, lastGood)).isEmpty() && !lastGood.isEmpty()) {
            edit.refuseWhole(objection.get(), lastGood, "the last good ones");
        } else {
            edit.refuseWhole(objection.get(), Map.of(), "the defaults");
        }
        running = edit.good();
        noteReadAtStart(edit);
        List<Problem> found = Stream.concat(
                        edit.problems().stream(),
                        settings.stream()
                                .flatMap(setting -> places.problemOf(setting.key(), valueOf(setting, edit)).stream())
                                .distinct())
                .toList();
        for (Problem problem : found) {
            if (!problems.contains(problem)) {
                LOG.warn("{}: {}. {}.", type.getSimpleName(), problem.cause(), problem.remedy());
            }
        }
        problems = found;
        refused = edit.refused();
        current = asType(edit);
        return get();
    }

    /** Tells whether what the operator last wrote for a key is not in use, because it is bad or the key is misspelt. */
    public boolean isRefused(String key) {
        return refused.contains(key);
    }

    @Override
    public List<Problem> problems() {
        return problems;
    }

    @Override
    public synchronized void close() {
        if (registration != null) {
            places.close();
            registration.unregister();
            registration = null;
        }
    }

    private synchronized void publish(BundleContext bundle) {
        registration = bundle.registerService(ProblemSource.class, this, null);
    }

    /** Another version of the bundle may have written them. */
    private Map<String, List<String>> stillValid(Map<String, List<String>> stored) {
        Map<String, List<String>> known = new HashMap<>(stored);
        known.keySet().retainAll(settings.stream().map(Setting::key).toList());
        return new Edit(settings, known, Map.of()).good();
    }

    private Optional<String> objectionTo(Edit edit) {
        try {
            check.accept(asType(edit));
            return Optional.empty();
        } catch (RuntimeException e) {
            return Optional.of(e.getMessage() == null ? e.toString() : e.getMessage());
        }
    }

    private void noteReadAtStart(Edit edit) {
        for (Setting setting : settings) {
            if (setting.isReadAtStart()) {
                List<String> inUse = readAtStart.computeIfAbsent(setting.key(), unused -> edit.valueOf(setting));
                if (!inUse.equals(edit.valueOf(setting))) {
                    edit.reportNeedsRestart(setting, inUse);
                }
            }
        }
    }

    private Object valueOf(Setting setting, Edit edit) {
        return setting.parse(readAtStart.getOrDefault(setting.key(), edit.valueOf(setting)));
    }

    private C asType(Edit edit) {
        Map<String, Object> values = new TreeMap<>();
        for (Setting setting : settings) {
            values.put(setting.key(), places.place(valueOf(setting, edit)));
        }
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> switch (method.getName()) {
                    case "annotationType" -> type;
                    case "toString" -> type.getSimpleName();
                    case "hashCode" -> System.identityHashCode(proxy);
                    case "equals" -> proxy == requireNonNull(arguments)[0];
                    default -> values.get(Setting.keyOf(method));
                }));
    }
}
