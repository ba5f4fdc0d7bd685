package tetra.ss.cli.pdu;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.Field;
import tetra.ss.codec.bits.Type3Element;
import tetra.ss.codec.cmce.element.ElementId;
import tetra.ss.codec.ss.ExternalNumber;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.text.Printable;

/** Shows an explanation as a table, with the SS PDUs that a CMCE PDU carries explained in place. */
final class TextView {
    private static final int BITS_PER_ROW = 24;
    private static final String INDENT = "  ";

    private final Explainer explainer;
    private final List<Row> rows = new ArrayList<>();

    private record Row(String offset, String width, String bits, String field, String value, String meaning) {}

    private TextView(Explainer explainer) {
        this.explainer = explainer;
    }

    /** Returns the heading and the table; the PDU's own error is left to the caller. */
    static List<String> lines(Explainer explainer, Explanation pdu, boolean cmce) {
        TextView view = new TextView(explainer);
        view.rows.add(new Row("offset", "width", "bits", "field", "value", "meaning"));
        view.addAll(pdu.fields(), "", cmce);
        String heading = "%s, %s, %d bits"
                .formatted(
                        pdu.title(),
                        DirectionOptions.inWords(explainer.direction()),
                        pdu.bits().length());
        return pdu.fields().isEmpty()
                ? List.of(heading)
                : Stream.concat(Stream.of(heading), view.table()).toList();
    }

    private void addAll(List<Field> fields, String indent, boolean cmce) {
        for (Field field : fields) {
            add(field, field.name(), indent, cmce);
        }
    }

    private void add(Field field, String name, String indent, boolean cmce) {
        switch (field.kind()) {
            case NUMBER, FRAMING ->
                addRows(
                        field,
                        indent + name,
                        field.bits().isEmpty() ? "" : Integer.toString(field.number()),
                        field.words());
            case TEXT -> addRows(field, indent + name, "", Printable.quote(field.words()));
            case BITS -> addRows(field, indent + name, "", field.words());
            case LIST -> addList(field, indent, cmce);
            case GROUP -> addGroup(field, name, indent, cmce);
        }
    }

    private void addList(Field list, String indent, boolean cmce) {
        int index = 0;
        for (Field child : list.children()) {
            add(
                    child,
                    child.kind() == Field.Kind.GROUP ? list.name() + "[" + index++ + "]" : child.name(),
                    indent,
                    cmce);
        }
    }

    private void addGroup(Field group, String name, String indent, boolean cmce) {
        String inner = indent + INDENT;
        List<Field> parts = group.children();
        Object meaning = group.meaning().orElse("");
        if (meaning instanceof Type3Element element) {
            addHeading(group, indent + name, cmce ? elementName(element) : "skipped");
            addAll(parts.subList(0, parts.size() - 1), inner, false);
            addElementContents(parts.get(parts.size() - 1), cmce ? element.id() : 0, inner);
        } else if (cmce && parts.size() == 2 && parts.get(1).meaning().orElse("") instanceof SsPdu pdu) {
            addHeading(group, indent + name, "");
            add(parts.get(0), "length", inner, false);
            addCarried(parts.get(1), explainer.ss(pdu.bits()), inner);
        } else {
            addHeading(group, indent + name, group.words());
            addAll(parts, inner, false);
        }
    }

    private void addElementContents(Field contents, int id, String indent) {
        if (id == ElementId.FACILITY.code()) {
            addCarried(contents, explainer.facility(contents.bits()), indent);
        } else if (id == ElementId.EXTERNAL_NUMBER.code()) {
            String number = ExternalNumber.ofDigitBits(contents.bits())
                    .map(found -> Printable.quote(found.digits()))
                    .orElse("not a valid number");
            addRows(contents, indent + contents.name(), "", number);
        } else {
            addRows(contents, indent + contents.name(), "", "");
        }
    }

    private void addCarried(Field contents, Explanation carried, String indent) {
        String inner = indent + INDENT;
        addHeading(contents, indent + "contents", carried.title());
        addAll(Explanation.shifted(carried.fields(), contents.offset()), inner, false);
        carried.error().ifPresent(error -> {
            int read = carried.fields().stream()
                    .mapToInt(field -> field.offset() + field.bits().length())
                    .max()
                    .orElse(0);
            Bits rest = contents.bits().slice(read, contents.bits().length());
            Field unread = new Field(Field.Kind.BITS, "", contents.offset() + read, rest, Optional.empty(), List.of());
            addRows(
                    unread,
                    inner + "malformed",
                    "",
                    String.valueOf(Explanation.shifted(error, contents.offset()).getMessage()));
        });
    }

    private static String elementName(Type3Element element) {
        return ElementId.TABLE.find(element.id()).map(ElementId::toString).orElse("unknown element");
    }

    private void addHeading(Field field, String name, String meaning) {
        rows.add(new Row(
                Integer.toString(field.offset()), Integer.toString(field.bits().length()), "", name, "", meaning));
    }

    private void addRows(Field field, String name, String value, String meaning) {
        String digits = field.bits().toString();
        rows.add(new Row(
                Integer.toString(field.offset()),
                Integer.toString(digits.length()),
                part(digits, 0),
                name,
                value,
                meaning));
        for (int start = BITS_PER_ROW; start < digits.length(); start += BITS_PER_ROW) {
            rows.add(new Row("", "", part(digits, start), "", "", ""));
        }
    }

    private static String part(String digits, int start) {
        return digits.substring(start, Math.min(digits.length(), start + BITS_PER_ROW));
    }

    private Stream<String> table() {
        String format = "%6s  %5s  %-" + widest(Row::bits) + "s  %-" + widest(Row::field) + "s  %" + widest(Row::value)
                + "s  %s";
        return rows.stream()
                .map(row -> String.format(
                        format, row.offset(), row.width(), row.bits(), row.field(), row.value(), row.meaning()))
                .map(line -> Printable.escape(line).stripTrailing());
    }

    private int widest(Function<Row, String> column) {
        return rows.stream().map(column).mapToInt(String::length).max().orElseThrow();
    }
}
