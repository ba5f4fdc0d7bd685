package tetra.ss.as.pdu;

import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;

/** INVOKE, in a U-SETUP: an area number that takes the place of the area selection field. */
public record Invoke(int number) implements SsMessage {
    @Override
    public SsPdu encode() {
        return new SsPdu(
                Numbers.writeOne(AsPduType.INVOKE.header(), number).end().toBits());
    }
}
