package tetra.ss.al;

import java.util.List;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import tetra.ss.al.pdu.Dialect;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.SsLayout;

/** Both dialects' PDUs, for traces and for the decode and encode commands. */
@Component
public final class AlLayouts implements PduLayouts {
    private static final List<SsLayout> ALL = Stream.of(Dialect.CURRENT, Dialect.DRAFT)
            .flatMap(name -> new Dialect(name, true).layouts().stream())
            .toList();

    @Override
    public List<SsLayout> layouts() {
        return ALL;
    }
}
