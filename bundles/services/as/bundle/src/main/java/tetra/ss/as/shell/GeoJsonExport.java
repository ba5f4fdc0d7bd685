package tetra.ss.as.shell;

import java.io.Writer;
import java.util.Set;
import tetra.ss.api.request.Requester;

/** Exports named areas of any size, one at a time. */
public interface GeoJsonExport {
    /** Waits, so never call it on core's thread. With no names it writes all. */
    void exportAreas(Requester user, Set<String> names, Writer out);
}
