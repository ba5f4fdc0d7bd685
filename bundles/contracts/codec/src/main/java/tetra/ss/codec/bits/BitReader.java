package tetra.ss.codec.bits;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Reads a PDU from bits and records nothing: the reader for the call path. Not thread-safe. */
public final class BitReader implements PduReader {
    static final String LENGTH = "_length";
    static final String M_BIT = "m_bit";
    static final String ELEMENT_ID = "id";
    static final String ELEMENT_BITS = "bits";

    private final Bits source;
    private String pdu;
    private int position;
    private int fieldStart;

    public BitReader(String pduName, Bits source) {
        this.pdu = pduName;
        this.source = source;
    }

    /** Returns the offset of the next bit. */
    public int position() {
        return position;
    }

    public int remaining() {
        return source.length() - position;
    }

    @Override
    public int uint(String prefix, String suffix, int width) {
        Widths.requireUintWidth(width);
        int start = advance(prefix, suffix, width);
        return width == 0 ? 0 : (int) (source.window(start) >>> (Long.SIZE - width));
    }

    @Override
    public Bits bits(String field, int width) {
        int start = advance(field, "", width);
        return source.slice(start, position);
    }

    @Override
    public Bits sized(String field, int lengthWidth) {
        return bits(field, uint(field, LENGTH, lengthWidth));
    }

    @Override
    public Bits rest(String field) {
        return bits(field, remaining());
    }

    @Override
    public Bits text(String field, int lengthWidth, int unitWidth, Alphabet alphabet) {
        return bits(field, unitWidth * uint(field, LENGTH, lengthWidth));
    }

    @Override
    public void reserved(int width) {
        advance("reserved", "", width);
    }

    @Override
    public <T> List<T> list(String field, int count, Function<PduReader, T> item) {
        List<T> items = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            items.add(item.apply(this));
        }
        return List.copyOf(items);
    }

    @Override
    public <T> T group(String field, Function<PduReader, T> element) {
        return element.apply(this);
    }

    @Override
    public boolean optionals() {
        return remaining() > 0 && flag("o_bit");
    }

    @Override
    public boolean present(String prefix, String suffix) {
        return source.window(advance(prefix, suffix, 1)) < 0;
    }

    @Override
    public List<Type3Element> endWithElements(boolean oBit) {
        if (!oBit || !flag(M_BIT)) {
            refuseTrailingBits();
            return List.of();
        }
        List<Type3Element> elements = new ArrayList<>();
        do {
            int id = uint("type3_", ELEMENT_ID, Type3Element.ID_WIDTH);
            elements.add(new Type3Element(id, sized("type3", Type3Element.LENGTH_WIDTH)));
        } while (flag(M_BIT));
        refuseTrailingBits();
        return List.copyOf(elements);
    }

    @Override
    public void name(String pduName) {
        pdu = pduName;
    }

    @Override
    public DecodeException invalid(String field, String problem) {
        return new DecodeException(pdu, field, fieldStart, problem);
    }

    void refuseTrailingBits() {
        if (remaining() > 0) {
            throw new DecodeException(pdu, "end", position, inWords(remaining()) + " too many");
        }
    }

    private int advance(String prefix, String suffix, int width) {
        fieldStart = position;
        if (width < 0 || width > remaining()) {
            throw invalid(prefix + suffix, "needs " + inWords(width) + ", " + remaining() + " left");
        }
        position += width;
        return fieldStart;
    }

    private static String inWords(int bits) {
        return bits == 1 ? "1 bit" : bits + " bits";
    }
}
