package tetra.ss.lab.shell;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.codec.bits.Coded;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.bits.ExplainingReader;
import tetra.ss.codec.bits.Field;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.cmce.DownlinkPdu;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Direction;
import tetra.ss.codec.ss.GenericRejects;
import tetra.ss.codec.ss.PduLayouts;
import tetra.ss.codec.ss.SsLayout;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.text.Printable;
import tetra.ss.lab.radio.Heard;

/** Shows what radios heard, a line for each PDU, and remembers the latest lines for {@code lab:expect}. */
@Component(service = Transcript.class)
public final class Transcript {
    /** The call-control fields worth a place on the line. SS PDUs show all of theirs. */
    private static final Pattern SHOWN = Pattern.compile(
            "call_identifier|transmission_grant|notification_indicator|disconnect_cause|call_status|pre_coded_status|(calling|transmitting)_party_ssi");

    private static final Pattern HIDDEN =
            Pattern.compile("ss_type|ss_pdu_type|range_type|text_coding_scheme|.*_type_identifier");

    @Reference
    private volatile List<PduLayouts> described = List.of();

    private volatile List<String> latest = List.of();

    /** Returns the lines, or null for none, which the shell prints as nothing. */
    public @Nullable String show(List<Heard> heard) {
        latest = heard.stream().map(this::line).toList();
        return latest.isEmpty() ? null : String.join("\n", latest);
    }

    List<String> latest() {
        return latest;
    }

    SortedSet<Integer> latestHearers() {
        return latest.stream()
                .map(line -> Integer.valueOf(line.substring(0, line.indexOf(' '))))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    List<String> latestOf(Tsi radio) {
        return latest.stream().filter(line -> line.startsWith(prefix(radio))).toList();
    }

    private String line(Heard heard) {
        ExplainingReader reader = new ExplainingReader("PDU", heard.bits());
        DownlinkPdu pdu = DownlinkPdu.read(reader);
        StringBuilder line = new StringBuilder(prefix(heard.radio())).append(pdu.type());
        reader.fields().stream()
                .filter(field -> field.kind() == Field.Kind.NUMBER
                        && SHOWN.matcher(field.name()).matches())
                .forEach(field -> line.append(' ').append(pair(field)));
        (pdu instanceof DFacility facility ? facility.pdus() : pdu.facilities())
                .forEach(carried -> line.append(" [").append(describe(carried)).append(']'));
        return line.toString();
    }

    private String describe(SsPdu pdu) {
        PduLayouts rejects = () -> GenericRejects.of(pdu.type());
        SsLayout layout = Stream.of(PduLayouts.joining(described), rejects)
                .flatMap(layouts -> layouts.find(pdu, Direction.DOWN).stream())
                .findFirst()
                .orElse(null);
        if (layout == null) {
            return pdu.type() + " " + pdu.bits();
        }
        ExplainingReader reader = new ExplainingReader(layout.name(), pdu.bits());
        try {
            layout.read(reader);
        } catch (DecodeException e) {
            return String.valueOf(e.getMessage());
        }
        return Stream.concat(Stream.of(layout.name()), pairs(reader.fields())).collect(joining(" "));
    }

    private static Stream<String> pairs(List<Field> fields) {
        return fields.stream()
                .filter(field -> field.kind() != Field.Kind.FRAMING
                        && !HIDDEN.matcher(field.name()).matches())
                .flatMap(field -> switch (field.kind()) {
                    case LIST -> field.children().stream().flatMap(item -> pairs(item.children()));
                    case GROUP ->
                        Stream.of(field.name() + pairs(field.children()).collect(joining(" ", "(", ")")));
                    default -> Stream.of(pair(field));
                });
    }

    private static String pair(Field field) {
        String value = switch (field.kind()) {
            case TEXT -> Printable.quote(field.words());
            case NUMBER ->
                field.meaning()
                                .filter(meant -> meant instanceof Coded || meant instanceof Enum)
                                .isPresent()
                        ? field.words().replaceAll(",? ", "-")
                        : Integer.toString(field.number());
            default -> field.bits().toString();
        };
        return field.name().replaceFirst("_(identifier|indicator|ssi)$", "") + "=" + value;
    }

    private static String prefix(Tsi radio) {
        return radio.ssi() + " <- ";
    }
}
