package tetra.ss.as.pdu;

import java.util.Optional;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.CodeTable;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

/** The PDUs of 5.2.1, with provisional codes. Management starts at 5 and operation at 16. */
public enum AsPduType implements Coded {
    DEFINE(5, Direction.UP),
    DEFINE_ACK(6, Direction.DOWN),
    INTERROGATE(7, Direction.UP),
    INTERROGATE_ACK(8, Direction.DOWN),
    ASSIGN(9, Direction.DOWN),
    ASSIGN_ACK(10, Direction.UP),
    INVOKE(16, Direction.UP),
    INVOKE_EXT(17, Direction.UP),
    INVOCATION_QUALIFIER(18, Direction.UP),
    INVOKE_CONFIRM(19, Direction.DOWN),
    INVOCATION_FAILURE(20, Direction.DOWN);

    private static final CodeTable<AsPduType> TABLE = CodeTable.of(AsPduType.class, SsPdu.PDU_TYPE_WIDTH);

    private final int code;
    private final Direction direction;

    AsPduType(int code, Direction direction) {
        this.code = code;
        this.direction = direction;
    }

    /** Returns the type of a PDU; empty if it is reserved or another service's. */
    public static Optional<AsPduType> of(SsPdu pdu) {
        return pdu.type().equals(SsType.AS) ? TABLE.find(pdu.pduType()) : Optional.empty();
    }

    @Override
    public int code() {
        return code;
    }

    public SsLayout layout() {
        return SsLayout.of(title(), SsType.AS, code, this::read).only(direction).asProvisional();
    }

    /** Reads a PDU of this type, or throws {@link DecodeException}. */
    public SsMessage decode(SsPdu pdu) {
        return body(pdu).read(this::read);
    }

    /** Returns a reader that stands after the PDU's header. */
    public PduReader body(SsPdu pdu) {
        return pdu.body(title());
    }

    BitWriter header() {
        return SsPdu.header(SsType.AS, code);
    }

    private String title() {
        return "AS " + name().replace('_', ' ');
    }

    private SsMessage read(PduReader in) {
        SsMessage message = switch (this) {
            case DEFINE -> Define.read(in);
            case DEFINE_ACK -> DefineAck.read(in);
            case INTERROGATE -> Interrogate.read(in);
            case INTERROGATE_ACK -> InterrogateAck.read(in);
            case ASSIGN -> Assign.read(in);
            case ASSIGN_ACK -> AssignAck.read(in);
            case INVOKE -> new Invoke(Numbers.readOne(in));
            case INVOKE_EXT -> InvokeExt.read(in);
            case INVOCATION_QUALIFIER -> new InvocationQualifier(Inhibition.read(in));
            case INVOKE_CONFIRM -> new InvokeConfirm(Numbers.readOne(in), Inhibition.read(in));
            case INVOCATION_FAILURE -> new InvocationFailure(in.code("cause", InvocationFailure.Cause.TABLE));
        };
        in.end();
        return message;
    }
}
