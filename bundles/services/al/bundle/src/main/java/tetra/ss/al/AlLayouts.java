package tetra.ss.al;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import tetra.ss.al.pdu.Dialect;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.SsLayout;

/** Both dialects' PDUs, for traces and for the decode and encode commands. */
@Component
public final class AlLayouts implements PduLayouts {
    private static final List<SsLayout> ALL = Dialect.ALL.stream()
            .flatMap(dialect -> dialect.all().layouts().stream())
            .toList();

    @Override
    public List<SsLayout> layouts() {
        return ALL;
    }
}
