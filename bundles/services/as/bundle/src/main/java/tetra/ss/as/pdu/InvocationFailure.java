package tetra.ss.as.pdu;

import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;

/** INVOCATION FAILURE: why a call was released, or goes on without its area. */
public record InvocationFailure(Cause cause) implements SsMessage {
    /** The invocation failure causes. */
    public enum Cause implements Coded {
        ANY_REASON(0),
        NOT_SUBSCRIBED(1),
        AREA_NOT_DEFINED(2),
        CALLED_USER_OUTSIDE(3),
        CALLER_OUTSIDE(4),
        CALLER_HAS_NO_SITE(5),
        INVALID_PDU(6),
        EMERGENCY_CALL(7);

        static final CodeTable<Cause> TABLE = CodeTable.of(Cause.class, 4);

        private final int code;

        Cause(int code) {
            this.code = code;
        }

        @Override
        public int code() {
            return code;
        }
    }

    @Override
    public SsPdu encode() {
        return new SsPdu(AsPduType.INVOCATION_FAILURE
                .header()
                .code(cause, Cause.TABLE)
                .end()
                .toBits());
    }
}
