package tetra.ss.as.pdu;

import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;

/** INVOKE CONFIRM: the area in force, which is number 0 after INVOKE EXT. */
public record InvokeConfirm(int number, Inhibition applied) implements SsMessage {
    @Override
    public SsPdu encode() {
        return new SsPdu(applied.write(Numbers.writeOne(AsPduType.INVOKE_CONFIRM.header(), number))
                .end()
                .toBits());
    }
}
