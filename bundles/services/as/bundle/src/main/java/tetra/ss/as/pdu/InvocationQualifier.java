package tetra.ss.as.pdu;

import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;

/** INVOCATION QUALIFIER, in a U-SETUP: the inhibition that the caller wants. */
public record InvocationQualifier(Inhibition requested) implements SsMessage {
    @Override
    public SsPdu encode() {
        return new SsPdu(
                requested.write(AsPduType.INVOCATION_QUALIFIER.header()).end().toBits());
    }
}
