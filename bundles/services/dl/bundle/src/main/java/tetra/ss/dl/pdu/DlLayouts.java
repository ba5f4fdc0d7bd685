package tetra.ss.dl.pdu;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsMessage;

/** Every DL PDU, for traces and for the decode and encode commands. */
@Component
public final class DlLayouts implements PduLayouts {
    private static final List<SsLayout> ALL =
            Stream.of(DlPduType.values()).map(type -> type.layout(body(type))).toList();

    @Override
    public List<SsLayout> layouts() {
        return ALL;
    }

    private static Function<PduReader, SsMessage> body(DlPduType type) {
        return switch (type) {
            case ACTIVATE -> WatchPdus.Activation::read;
            case INTERROGATE -> WatchPdus.Interrogation::read;
            case ACTIVATE_ACK, INTERROGATE_ACK -> in -> WatchPdus.Ack.read(type, in);
            case INFORM -> CallPdus.Inform::read;
            case INFORM_ACK -> CallPdus.InformAck::read;
            case MONITOR, CI_INV, FORCED_REL, MONITORED_CALL_CLEARED -> in -> CallPdus.Bare.read(type, in);
            case MONITOR_ACK, CI_INV_ACK, FORCED_REL_ACK -> in -> CallPdus.Ack.read(type, in);
            case RELEASE -> CallPdus.Release::read;
            case INFO_TALKING_ITSI, ADD_ON -> in -> CallPdus.Notice.read(type, in);
            case MODIFY -> CallPdus.Modification::read;
        };
    }
}
