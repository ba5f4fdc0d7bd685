package tetra.ss.kit.pdu;

import java.util.function.Function;
import tetra.ss.codec.bits.BitReader;
import tetra.ss.codec.bits.BitWriter;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.PduReader;
import tetra.ss.codec.ss.PduSource;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsMessage;
import tetra.ss.codec.ss.SsPdu;

/**
 * One PDU of a service: its header, its table and where that comes from. {@link PduSet} makes them. Immutable.
 *
 * @param <M> its contents
 */
public final class Pdu<M> {
    private final Bits header;
    private final Layout<M> table;
    private final SsLayout layout;

    /** @param describe makes the codec's description from the reader of the contents */
    Pdu(Bits header, Layout<M> table, Function<Function<PduReader, SsMessage>, SsLayout> describe) {
        this.header = header;
        this.table = table;
        layout = describe.apply(in -> {
            M contents = read(in);
            return () -> encode(contents);
        });
    }

    /** Returns the description that traces and the {@code decode} and {@code encode} commands use. */
    public SsLayout layout() {
        return layout;
    }

    /** Tells whether a PDU has this header. */
    public boolean matches(SsPdu pdu) {
        int width = header.length();
        return pdu.bits().length() >= width && pdu.bits().uint(0, width) == header.uint(0, width);
    }

    /** Tells whether a PDU is this one. Unlike {@link #matches}, it throws {@link DecodeException} if it is damaged. */
    public boolean is(SsPdu pdu) {
        if (!matches(pdu)) {
            return false;
        }
        decode(pdu);
        return true;
    }

    /** Reads a PDU that {@link #matches}, or throws {@link DecodeException}. */
    public M decode(SsPdu pdu) {
        if (!matches(pdu)) {
            throw new DecodeException(layout.name(), "header", 0, "is that of " + pdu);
        }
        return body(pdu).read(this::read);
    }

    /** Returns a reader that stands after the header, to see what is left of a damaged PDU. */
    public PduReader body(SsPdu pdu) {
        PduReader in = new BitReader(layout.name(), pdu.bits());
        in.reserved(header.length());
        return in;
    }

    /** Writes the PDU. Contents that its table cannot hold are an {@link IllegalArgumentException}. */
    public SsPdu encode(M contents) {
        return new SsPdu(bits(contents));
    }

    /** Returns the bits even if they are too many for an SS PDU, so that core can split an answer. */
    public Bits bits(M contents) {
        BitWriter out = new BitWriter().bits(header);
        table.fields(new Fields.Writer<>(out, contents));
        // The last bit is the O-bit or, after optional fields, the M-bit.
        return out.end().toBits();
    }

    private M read(PduReader in) {
        Fields.Reader<M> fields = new Fields.Reader<>(in);
        M contents = table.fields(fields);
        // The peers whose layouts we know leave the closing M-bit out.
        fields.endPdu(layout.source().kind() == PduSource.Kind.PEER);
        return contents;
    }
}
