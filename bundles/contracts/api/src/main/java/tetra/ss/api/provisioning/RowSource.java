package tetra.ss.api.provisioning;

import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A whiteboard: a service registers this to have its definitions imported and exported. Where two offer a kind of the
 * same name, the later one is in charge. Thread-safe; it must not throw.
 */
@ConsumerType
public interface RowSource {
    /** Returns the same kinds on every call, from any thread. */
    List<RowKind> rowKinds();
}
