package tetra.ss.as.pdu;

import tetra.ss.as.api.Area;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;

/** INVOKE EXT, in a U-SETUP: the area itself, for this call alone. */
public record InvokeExt(Area area) implements SsMessage {
    static InvokeExt read(PduReader in) {
        return new InvokeExt(AreaElement.read(in).orElseThrow(() -> in.invalid("area_type", "names no area")));
    }

    @Override
    public SsPdu encode() {
        return new SsPdu(
                AreaElement.write(AsPduType.INVOKE_EXT.header(), area).end().toBits());
    }
}
