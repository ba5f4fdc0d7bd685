package tetra.ss.api.operations;

import java.util.Comparator;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Runs the Felix Health Checks that have the tag {@value #TAG}, with no need of Felix's executor. Thread-safe. The
 * health bundle registers it, and may not be installed.
 * It does not fail: a check that throws or hangs is reported as {@link Level#HEALTH_CHECK_ERROR}.
 *
 * <p>Each bundle has a check named {@code tetra-ss} and the end of its symbolic name, as in {@code tetra-ss tpi}.
 */
@ProviderType
public interface Health {
    String TAG = "tetra-ss";

    /** From best to worst, as Felix has them. */
    enum Level {
        OK,
        WARN,
        TEMPORARILY_UNAVAILABLE,
        CRITICAL,
        HEALTH_CHECK_ERROR
    }

    /**
     * The result of one check. Immutable.
     *
     * @param messages what it found and, where that is not OK, what to do. Escape them before showing them.
     */
    record Report(String check, Level level, List<String> messages) {
        public Report {
            messages = List.copyOf(messages);
        }
    }

    /** Runs every check, and returns the results by name. */
    List<Report> check();

    /**
     * Runs every check, and returns the results for a person to read: first the causes, then the bundles that only wait
     * for something, then what is OK. A remedy that several have in common is given once.
     */
    default List<Report> causesFirst() {
        return check().stream()
                .sorted(Comparator.comparing(Report::level).reversed())
                .toList();
    }
}
