package tetra.ss.as;

import java.util.List;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import tetra.ss.as.pdu.AsPduType;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.SsLayout;

/** Every AS PDU, for traces and for the decode and encode commands. */
@Component
public final class AsLayouts implements PduLayouts {
    private static final List<SsLayout> ALL =
            Stream.of(AsPduType.values()).map(AsPduType::layout).toList();

    @Override
    public List<SsLayout> layouts() {
        return ALL;
    }
}
