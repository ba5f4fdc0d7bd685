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

    private static final int WIDE = 24;

    private final Bits source;
    private String pdu;
    private int fieldWidth;

    // The next bits, left-aligned, how many they are, and where they end in the source. Most fields touch nothing else.
    private long ahead;
    private int buffered;
    private int bufferEnd;

    public BitReader(String pduName, Bits source) {
        this.pdu = pduName;
        this.source = source;
        seek(0);
    }

    /** Returns the offset of the next bit. */
    public int position() {
        return bufferEnd - buffered;
    }

    public int remaining() {
        return source.length() - position();
    }

    @Override
    public int uint(String prefix, String suffix, int width) {
        Widths.requireUintWidth(width);
        // A wide field refills ahead of need. The refill below is then so rare that the JIT leaves it out of each
        // field.
        if (width >= WIDE) {
            seek(position());
        }
        if (width > buffered) {
            require(prefix, suffix, width);
            seek(position());
        }
        // In two steps, since a shift by 64 would shift nothing.
        int value = (int) (ahead >>> 1 >>> (Long.SIZE - 1 - width));
        ahead <<= width;
        buffered -= width;
        fieldWidth = width;
        return value;
    }

    @Override
    public Bits bits(String field, int width) {
        int start = skip(field, width);
        return source.slice(start, start + width);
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
        skip("reserved", width);
    }

    @Override
    public <T> List<T> list(String field, int count, Function<PduReader, T> item) {
        if (count == 1) {
            return List.of(item.apply(this));
        }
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
    public boolean isAtEnd() {
        return remaining() == 0;
    }

    @Override
    public boolean optionals() {
        return remaining() > 0 && flag("o_bit");
    }

    @Override
    public boolean present(String prefix, String suffix) {
        return uint(prefix, suffix, 1) == 1;
    }

    @Override
    public List<Type3Element> endWithElements(boolean oBit) {
        if (!oBit || !flag(M_BIT)) {
            refuseTrailingBits();
            return List.of();
        }
        return elements();
    }

    private List<Type3Element> elements() {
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
        return new DecodeException(pdu, field, position() - fieldWidth, problem);
    }

    void refuseTrailingBits() {
        if (remaining() > 0) {
            throw new DecodeException(pdu, "end", position(), inWords(remaining()) + " too many");
        }
    }

    /** Passes over a field of any width, and returns where it starts. */
    private int skip(String field, int width) {
        require(field, "", width);
        int start = position();
        seek(start + width);
        fieldWidth = width;
        return start;
    }

    private void require(String prefix, String suffix, int width) {
        if (width < 0 || width > remaining()) {
            throw new DecodeException(
                    pdu, prefix + suffix, position(), "needs " + inWords(width) + ", " + remaining() + " left");
        }
    }

    private void seek(int position) {
        buffered = Math.min(Long.SIZE, source.length() - position);
        bufferEnd = position + buffered;
        ahead = buffered == 0 ? 0 : source.window(position);
    }

    private static String inWords(int bits) {
        return bits == 1 ? "1 bit" : bits + " bits";
    }
}
