package tetra.ss.core.monitor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import tetra.ss.api.operations.TraceField;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.ExplainingReader;
import tetra.ss.codec.bits.Field;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Ssi;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.GenericRejects;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

/**
 * An SS PDU taken apart, as far as it could be read.
 *
 * @param numbers the fields that hold a number, without their nesting
 * @param whole whether a layout read it to its end
 */
record DecodedPdu(String title, List<TraceField> fields, List<Field> numbers, boolean whole) {

    /** Reads with the services' own layouts. Whatever they do, the result is a reading and not an exception. */
    static DecodedPdu of(SsPdu pdu, Direction direction, List<PduLayouts> services) {
        ExplainingReader in = new ExplainingReader("SS PDU", pdu.bits());
        String title = pdu.type() + (pdu.manufacturer().isPresent() ? "" : " PDU type " + pdu.pduType());
        try {
            SsLayout layout = find(pdu, direction, services).orElse(null);
            if (layout == null) {
                SsType.read(in);
                in.rest("raw_contents");
                return new DecodedPdu(title + " (layout unknown)", rows(in.fields(), 0), numbers(in.fields()), false);
            }
            title = layout.name() + layout.source().warning();
            in.read(layout::read);
            List<TraceField> rows = rows(in.fields(), 0);
            List<Field> numbers = numbers(in.fields());
            PduRefusals.reasonIn(layout.name(), numbers)
                    .map(TraceEntryFactory::refusal)
                    .ifPresent(rows::add);
            return new DecodedPdu(title, rows, numbers, true);
        } catch (DecodeException e) {
            List<TraceField> rows = rows(in.fields(), 0);
            rows.add(new TraceField(0, "malformed", e.offset(), 0, "", String.valueOf(e.getMessage())));
            return new DecodedPdu(title + " (malformed)", rows, numbers(in.fields()), false);
        } catch (RuntimeException | Error e) {
            // As when its service is updated at this moment.
            return new DecodedPdu(title + " (its layout failed)", List.of(), List.of(), false);
        }
    }

    /**
     * Returns, for each network, the run from the lowest to the highest identity named. That covers a range as well as
     * a list. An address element marks its fields by their meaning. A layout from before the kit may only name them.
     */
    List<IdentityRange> named(Mni home) {
        Map<Mni, IdentityRange> spans = new HashMap<>();
        for (int at = 0; at < numbers.size(); at++) {
            if (is(numbers.get(at), Ssi.class, "_ssi")) {
                int ssi = numbers.get(at).number();
                boolean extended = at + 1 < numbers.size() && is(numbers.get(at + 1), Mni.class, "_extension");
                Mni network = extended ? Mni.unpack(numbers.get(at + 1).number()) : home;
                spans.merge(
                        network,
                        new IdentityRange(network, ssi, ssi),
                        (span, one) ->
                                new IdentityRange(network, Math.min(span.first(), ssi), Math.max(span.last(), ssi)));
            }
        }
        return List.copyOf(spans.values());
    }

    /** Tells whether it also points at someone without naming them. */
    boolean alludes() {
        return numbers.stream()
                .anyMatch(field ->
                        field.name().endsWith("call_identifier") || is(field, ShortNumber.class, "_short_number"));
    }

    private static boolean is(Field field, Class<?> meaning, String suffix) {
        return field.meaning().filter(meaning::isInstance).isPresent()
                || field.name().endsWith(suffix);
    }

    private static List<Field> numbers(List<Field> fields) {
        return fields.stream()
                .flatMap(field ->
                        field.kind() == Field.Kind.NUMBER ? Stream.of(field) : numbers(field.children()).stream())
                .toList();
    }

    private static Optional<SsLayout> find(SsPdu pdu, Direction direction, List<PduLayouts> services) {
        PduLayouts rejects =
                () -> pdu.manufacturer().isPresent() && !pdu.isReject() ? List.of() : GenericRejects.of(pdu.type());
        return Stream.of(PduLayouts.joining(services), rejects)
                .flatMap(layouts -> layouts.find(pdu, direction).stream())
                .findFirst();
    }

    private static List<TraceField> rows(List<Field> fields, int depth) {
        List<TraceField> rows = new ArrayList<>();
        for (Field field : fields) {
            String value = switch (field.kind()) {
                case NUMBER, FRAMING -> field.bits().isEmpty() ? "" : Integer.toString(field.number());
                case BITS -> field.bits().toString();
                case TEXT, LIST, GROUP -> "";
            };
            rows.add(new TraceField(
                    depth, field.name(), field.offset(), field.bits().length(), value, field.words()));
            rows.addAll(rows(field.children(), depth + 1));
        }
        return rows;
    }
}
