package tetra.ss.tpi.pdu;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsType;

/** Every TPI PDU, for traces and for the decode and encode commands. */
@Component
public final class TpiLayouts implements PduLayouts {
    private static final List<SsLayout> ALL = Stream.of(TpiPduType.values())
            .map(type -> SsLayout.of(type.title(), SsType.TPI, type.code(), body(type)))
            .toList();

    @Override
    public List<SsLayout> layouts() {
        return ALL;
    }

    private static Function<PduReader, SsMessage> body(TpiPduType type) {
        return switch (type) {
            case ACTIVATE -> Activate::read;
            case ACTIVATE_ACK, DEFINE_ACK -> in -> ChangeAck.read(type, in);
            case DEFINE -> Define::read;
            case INTERROGATE -> Interrogate::read;
            case INTERROGATE_ACK -> InterrogateAck::read;
            case INTERROGATE_BY_NAME -> InterrogateByName::read;
            case INTERROGATE_BY_NAME_ACK -> InterrogateByNameAck::read;
            case INFORM -> Inform::read;
            case NAME_ACK, NAME_REQ, NAME_REQ_BIS, TX_PRIORITY_REQUEST, TX_DEMAND_PRIORITY ->
                in -> BetweenNetworks.read(type, in);
        };
    }
}
