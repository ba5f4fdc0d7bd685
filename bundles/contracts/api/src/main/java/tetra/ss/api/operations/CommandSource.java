package tetra.ss.api.operations;

import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/** A whiteboard: a service registers this to offer its shell commands. Thread-safe; it must not throw. */
@ConsumerType
public interface CommandSource {
    /** Returns the same commands on every call. */
    List<Command> commands();
}
