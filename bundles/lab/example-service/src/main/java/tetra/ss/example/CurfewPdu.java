package tetra.ss.example;

import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

/**
 * The service's PDUs. After the SS type and the manufacturer identifier (EN 300 392-9, 8.4.6) the layout is the
 * manufacturer's own: here a 2-bit message type, the fields, and an O-bit.
 */
sealed interface CurfewPdu extends SsMessage {
    SsType TYPE = SsType.of(48);

    /** A placeholder. ETSI assigns a vendor's own. */
    int MANUFACTURER = 255;

    int MESSAGE_TYPE_WIDTH = 2;

    /** Uplink: imposes a curfew on a user, or lifts it. */
    record Order(boolean imposed, int user) implements CurfewPdu {
        static final int MESSAGE_TYPE = 0;

        static Order read(PduReader in) {
            begin(in, MESSAGE_TYPE);
            Order order = new Order(in.flag("imposed"), in.uint("user_ssi", Ssi.WIDTH));
            in.end();
            return order;
        }

        @Override
        public SsPdu encode() {
            return finish(start(MESSAGE_TYPE).flag(imposed).uint(user, Ssi.WIDTH));
        }
    }

    /** Downlink: the answer to an order. */
    record Answer(Result result) implements CurfewPdu {
        static final int MESSAGE_TYPE = 1;

        static Answer read(PduReader in) {
            begin(in, MESSAGE_TYPE);
            Answer answer = new Answer(in.code("result", Result.TABLE));
            in.end();
            return answer;
        }

        @Override
        public SsPdu encode() {
            return finish(start(MESSAGE_TYPE).code(result, Result.TABLE));
        }
    }

    /** Downlink, in D-RELEASE: the caller is under curfew. */
    record Barred() implements CurfewPdu {
        static final int MESSAGE_TYPE = 2;

        static Barred read(PduReader in) {
            begin(in, MESSAGE_TYPE);
            in.end();
            return new Barred();
        }

        @Override
        public SsPdu encode() {
            return finish(start(MESSAGE_TYPE));
        }
    }

    /** What became of an order. */
    enum Result implements Coded {
        DONE(0),
        NOT_AUTHORIZED(1),
        INVALID(2),
        FAILED(3);

        static final CodeTable<Result> TABLE = CodeTable.of(Result.class, 2);

        private final int code;

        Result(int code) {
            this.code = code;
        }

        @Override
        public int code() {
            return code;
        }
    }

    /** Throws {@link DecodeException} if the PDU ends before its message type, which core takes for an invalid request. */
    static boolean isOrder(SsPdu pdu) {
        return pdu.body("CURFEW").uint("message_type", MESSAGE_TYPE_WIDTH) == Order.MESSAGE_TYPE;
    }

    private static void begin(PduReader in, int messageType) {
        if (in.uint("message_type", MESSAGE_TYPE_WIDTH) != messageType) {
            throw in.invalid("message_type", "must be " + messageType);
        }
    }

    private static BitWriter start(int messageType) {
        return new BitWriter().uint(messageType, MESSAGE_TYPE_WIDTH);
    }

    private static SsPdu finish(BitWriter contents) {
        return SsPdu.proprietary(TYPE, MANUFACTURER, contents.end().toBits());
    }
}
