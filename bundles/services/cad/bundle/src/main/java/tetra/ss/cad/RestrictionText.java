package tetra.ss.cad;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.cad.api.CallDirection;
import tetra.ss.cad.api.Restriction;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;

/** A restriction as commands and files spell it. */
final class RestrictionText {
    static final String FORM =
            "DISPATCHER [speech] [data] [parties=RANGES] [numbers=PREFIXES] [areas=NUMBERS] [direct] [deactivated]";

    private RestrictionText() {}

    static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    static CallDirection direction(String word) {
        return Stream.of(CallDirection.values())
                .filter(each -> word(each).equals(word))
                .findFirst()
                .orElseThrow(() ->
                        new IllegalArgumentException("write outgoing or incoming, not " + Printable.excerpt(word)));
    }

    static Restriction read(CallDirection direction, List<String> words, Mni home) {
        List<String> options = new ArrayList<>(words);
        List<Tsi> dispatchers =
                items(options.remove(0)).map(each -> Tsi.parse(each, home)).toList();
        Restriction read = new Restriction(
                direction,
                dispatchers,
                Stream.of(Traffic.values())
                        .filter(each -> options.remove(word(each)))
                        .collect(Collectors.toSet()),
                take(options, "parties=")
                        .map(each -> IdentityRange.parse(each, home))
                        .toList(),
                take(options, "numbers=").toList(),
                take(options, "areas=").map(RestrictionText::area).toList(),
                options.remove("direct"),
                options.remove("deactivated"));
        if (!options.isEmpty()) {
            throw new IllegalArgumentException(
                    Printable.excerpt(options.get(0)) + " is unknown or repeated: write " + FORM);
        }
        return read;
    }

    static String write(Restriction restriction, Mni home) {
        UnaryOperator<String> local = text -> text.replaceFirst("^" + home + "-", "");
        return Stream.of(
                        list("", restriction.dispatchers(), local),
                        restriction.traffic().size() == 1
                                ? word(restriction.traffic().iterator().next())
                                : "",
                        list("parties=", restriction.parties(), local),
                        list("numbers=", restriction.numbers(), text -> text),
                        list("areas=", restriction.areas(), text -> text),
                        restriction.direct() ? "direct" : "",
                        restriction.deactivated() ? "deactivated" : "")
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(" "));
    }

    static String describe(List<Restriction> all, Mni home) {
        return all.isEmpty()
                ? "not restricted"
                : all.stream()
                        .map(each -> word(each.direction()) + " calls wait for " + write(each, home))
                        .collect(Collectors.joining("; "));
    }

    private static String list(String name, List<?> items, UnaryOperator<String> spell) {
        return items.isEmpty()
                ? ""
                : items.stream().map(Object::toString).map(spell).collect(Collectors.joining(",", name, ""));
    }

    private static Stream<String> take(List<String> options, String name) {
        Optional<String> found =
                options.stream().filter(each -> each.startsWith(name)).findFirst();
        found.ifPresent(options::remove);
        return found.stream().flatMap(each -> items(each.substring(name.length())));
    }

    private static Stream<String> items(String list) {
        return Stream.of(list.split(",", -1));
    }

    private static int area(String text) {
        if (!text.matches("[0-9]{1,9}")) {
            throw new IllegalArgumentException(Printable.excerpt(text) + " is not an area number");
        }
        return Integer.parseInt(text);
    }
}
