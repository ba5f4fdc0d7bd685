package tetra.ss.api.operations;

import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Any bundle may register one, and the bundle's health check then shows its problems. It is asked on any thread, and
 * must answer from memory. If it throws, the check is critical.
 */
@ConsumerType
public interface ProblemSource {
    /** Returns what is wrong now, or an empty list. */
    List<Problem> problems();
}
