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
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.GenericRejects;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

/**
 * An SS PDU taken apart, as far as it could be read.
 *
 * @param whole whether a layout read it to its end
 */
record Reading(String title, List<TraceField> fields, boolean whole) {

    /** Reads with the services' own layouts. Whatever they do, the result is a reading and not an exception. */
    static Reading of(SsPdu pdu, Direction direction, List<PduLayouts> services) {
        ExplainingReader in = new ExplainingReader("SS PDU", pdu.bits());
        String title = pdu.type() + (pdu.manufacturer().isPresent() ? "" : " PDU type " + pdu.pduType());
        try {
            SsLayout layout = find(pdu, direction, services).orElse(null);
            if (layout == null) {
                SsType.read(in);
                in.rest("raw_contents");
                return new Reading(title + " (layout unknown)", rows(in.fields(), 0), false);
            }
            title = layout.name() + (layout.provisional() ? " (provisional layout)" : "");
            in.read(layout::read);
            return new Reading(title, rows(in.fields(), 0), true);
        } catch (DecodeException e) {
            List<TraceField> rows = rows(in.fields(), 0);
            rows.add(new TraceField(0, "malformed", e.offset(), 0, "", String.valueOf(e.getMessage())));
            return new Reading(title + " (malformed)", rows, false);
        } catch (RuntimeException | LinkageError e) {
            // As when its service is updated at this moment.
            return new Reading(title + " (its layout failed)", List.of(), false);
        }
    }

    /**
     * Returns, for each network, the run from the lowest to the highest identity named. That covers a range as well as
     * a list. It goes by the field names that {@link Address} gives.
     */
    List<IdentityRange> named(Mni home) {
        Map<Mni, IdentityRange> spans = new HashMap<>();
        for (int at = 0; at < fields.size(); at++) {
            if (fields.get(at).name().endsWith("_ssi")) {
                int ssi = Integer.parseInt(fields.get(at).value());
                Mni network = fields.stream()
                        .skip(at + 1L)
                        .filter(next -> !next.name().equals("p_bit"))
                        .findFirst()
                        .filter(next -> next.name().endsWith("_extension"))
                        .map(extension -> Mni.unpack(Integer.parseInt(extension.value())))
                        .orElse(home);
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
        return fields.stream()
                .anyMatch(field ->
                        field.name().endsWith("call_identifier") || field.name().endsWith("_short_number"));
    }

    private static Optional<SsLayout> find(SsPdu pdu, Direction direction, List<PduLayouts> services) {
        PduLayouts rejects = () -> pdu.manufacturer().isPresent() ? List.of() : GenericRejects.of(pdu.type());
        return Stream.concat(services.stream(), Stream.of(rejects))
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
