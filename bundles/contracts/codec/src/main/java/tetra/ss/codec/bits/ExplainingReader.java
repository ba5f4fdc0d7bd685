package tetra.ss.codec.bits;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Reads bits as {@link BitReader} does, and records every field for a trace. After an error, {@link #fields()} holds
 * what was read before it. Not thread-safe.
 */
public final class ExplainingReader implements PduReader {
    private final Bits source;
    private final BitReader in;
    private List<Field> fields = new ArrayList<>();

    public ExplainingReader(String pduName, Bits source) {
        this.source = source;
        this.in = new BitReader(pduName, source);
    }

    /** Returns the fields read so far, in order. */
    public List<Field> fields() {
        return List.copyOf(fields);
    }

    @Override
    public int uint(String prefix, String suffix, int width) {
        return number(Field.Kind.NUMBER, prefix + suffix, width);
    }

    @Override
    public Bits bits(String field, int width) {
        Bits bits = in.bits(field, width);
        note(Field.Kind.BITS, field, width);
        return bits;
    }

    @Override
    public Bits sized(String field, int lengthWidth) {
        return bits(field, number(Field.Kind.FRAMING, field + BitReader.LENGTH, lengthWidth));
    }

    @Override
    public Bits rest(String field) {
        return bits(field, in.remaining());
    }

    @Override
    public Bits text(String field, int lengthWidth, int unitWidth, Alphabet alphabet) {
        Bits bits = in.bits(field, unitWidth * number(Field.Kind.FRAMING, field + BitReader.LENGTH, lengthWidth));
        Optional<String> text = alphabet.decode(bits);
        if (text.isPresent()) {
            note(Field.Kind.TEXT, field, bits.length());
            meaning(text.get());
        } else {
            note(Field.Kind.BITS, field + "_bits", bits.length());
            meaning("not text in this coding");
        }
        return bits;
    }

    @Override
    public void reserved(int width) {
        number(Field.Kind.FRAMING, "reserved", width);
    }

    @Override
    public <T> List<T> list(String field, int count, Function<PduReader, T> item) {
        return nested(Field.Kind.LIST, field, () -> in.list(field, count, unused -> group(field, item)));
    }

    @Override
    public <T> T group(String field, Function<PduReader, T> element) {
        return nested(Field.Kind.GROUP, field, () -> element.apply(this));
    }

    @Override
    public boolean isAtEnd() {
        return in.isAtEnd();
    }

    @Override
    public boolean optionals() {
        if (in.remaining() == 0) {
            note(Field.Kind.FRAMING, "o_bit", 0);
            meaning("missing, read as 0");
            return false;
        }
        return framingBit("o_bit", "optional elements follow", "no optional elements");
    }

    @Override
    public boolean present(String prefix, String suffix) {
        boolean present = in.present(prefix, suffix);
        note(Field.Kind.FRAMING, "p_bit", 1);
        meaning(prefix + suffix + (present ? " follows" : " absent"));
        return present;
    }

    @Override
    public List<Type3Element> endWithElements(boolean oBit) {
        List<Type3Element> elements = oBit && more() ? nested(Field.Kind.LIST, "type3", this::elements) : List.of();
        in.refuseTrailingBits();
        return elements;
    }

    @Override
    public <T> T meaning(T value) {
        if (!fields.isEmpty()) {
            Field last = fields.remove(fields.size() - 1);
            boolean keepsText = last.kind() == Field.Kind.TEXT && last.meaning().isPresent();
            Optional<Object> meaning = keepsText ? last.meaning() : Optional.of(value);
            fields.add(new Field(last.kind(), last.name(), last.offset(), last.bits(), meaning, last.children()));
        }
        return value;
    }

    @Override
    public void name(String pdu) {
        in.name(pdu);
    }

    @Override
    public DecodeException invalid(String field, String problem) {
        return in.invalid(field, problem);
    }

    private List<Type3Element> elements() {
        List<Type3Element> elements = new ArrayList<>();
        do {
            elements.add(meaning(nested(Field.Kind.GROUP, "type3", this::element)));
        } while (more());
        return List.copyOf(elements);
    }

    private Type3Element element() {
        int id = in.uint("type3_", BitReader.ELEMENT_ID, Type3Element.ID_WIDTH);
        note(Field.Kind.NUMBER, BitReader.ELEMENT_ID, Type3Element.ID_WIDTH);
        int length = in.uint("type3", BitReader.LENGTH, Type3Element.LENGTH_WIDTH);
        note(Field.Kind.FRAMING, "length", Type3Element.LENGTH_WIDTH);
        Bits contents = in.bits("type3", length);
        note(Field.Kind.BITS, BitReader.ELEMENT_BITS, length);
        return new Type3Element(id, contents);
    }

    private boolean more() {
        return framingBit(BitReader.M_BIT, "an element follows", "no more elements");
    }

    private boolean framingBit(String field, String whenSet, String whenClear) {
        boolean set = number(Field.Kind.FRAMING, field, 1) == 1;
        meaning(set ? whenSet : whenClear);
        return set;
    }

    private int number(Field.Kind kind, String field, int width) {
        int value = in.uint(field, width);
        note(kind, field, width);
        return value;
    }

    private void note(Field.Kind kind, String field, int width) {
        add(kind, field, in.position() - width, List.of());
    }

    private <T> T nested(Field.Kind kind, String field, Supplier<T> contents) {
        int start = in.position();
        List<Field> outer = fields;
        List<Field> inner = new ArrayList<>();
        fields = inner;
        try {
            return contents.get();
        } finally {
            fields = outer;
            add(kind, field, start, inner);
        }
    }

    private void add(Field.Kind kind, String field, int start, List<Field> children) {
        fields.add(new Field(kind, field, start, source.slice(start, in.position()), Optional.empty(), children));
    }
}
