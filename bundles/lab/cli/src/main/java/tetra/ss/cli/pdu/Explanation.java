package tetra.ss.cli.pdu;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.Field;
import tetra.ss.codec.ss.SsLayout;

/**
 * A PDU, or the contents of a Facility element, taken apart as far as it could be read.
 *
 * @param layout the layout of an SS PDU, if one is known
 * @param fields what was read, with offsets counted from the start of {@code bits}
 */
record Explanation(
        String name, Bits bits, Optional<SsLayout> layout, List<Field> fields, Optional<DecodeException> error) {
    boolean provisional() {
        return layout.map(SsLayout::provisional).orElse(false);
    }

    /** Returns the name, with a warning if the layout is not the standard's. */
    String title() {
        return name + layout.map(known -> known.source().warning()).orElse("");
    }

    /** Returns this SS PDU as the end of a larger whole, which starts with the given fields. */
    Explanation within(Bits whole, List<Field> leading) {
        int shift = whole.length() - bits.length();
        List<Field> all =
                Stream.concat(leading.stream(), shifted(fields, shift).stream()).toList();
        return new Explanation(name, whole, layout, all, error.map(e -> shifted(e, shift)));
    }

    static DecodeException shifted(DecodeException error, int shift) {
        return new DecodeException(error.pdu(), error.field(), error.offset() + shift, error.problem());
    }

    static List<Field> shifted(List<Field> fields, int shift) {
        return fields.stream()
                .map(field -> new Field(
                        field.kind(),
                        field.name(),
                        field.offset() + shift,
                        field.bits(),
                        field.meaning(),
                        shifted(field.children(), shift)))
                .toList();
    }
}
