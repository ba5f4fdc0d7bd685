package tetra.ss.barring;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import tetra.ss.api.barring.CallBarring.Service;
import tetra.ss.api.barring.NumberRange;
import tetra.ss.api.barring.Rule;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;

/** A rule in the words of commands and CSV files, such as {@code barred 1002..1004 except 1003}. */
record RuleText(Mni home) {
    static final String USAGE = "[barred IDS] [except IDS] [closed GROUPS] [numbers NUMBERS] [except-numbers NUMBERS]";
    private static final List<String> KEYWORDS = List.of("barred", "except", "closed", "numbers", "except-numbers");

    Rule read(List<String> words) {
        Map<String, List<String>> lists = new HashMap<>();
        KEYWORDS.forEach(keyword -> lists.put(keyword, new ArrayList<>()));
        for (int at = 0; at < words.size(); at += 2) {
            List<String> list = lists.get(words.get(at).toLowerCase(Locale.ROOT));
            if (list == null || at + 1 == words.size()) {
                throw new IllegalArgumentException(Printable.excerpt(words.get(at)) + " does not fit " + USAGE);
            }
            list.addAll(List.of(words.get(at + 1).toLowerCase(Locale.ROOT).split(",", -1)));
        }
        boolean everyone = requireNonNull(lists.get("barred")).contains("all");
        return new Rule(
                everyone,
                parse(lists, "barred", text -> IdentityRange.parse(text, home)),
                parse(lists, "except", text -> IdentityRange.parse(text, home)),
                parse(lists, "closed", text -> Tsi.parse(text, home)),
                parse(lists, "numbers", NumberRange::parse),
                parse(lists, "except-numbers", NumberRange::parse));
    }

    String write(Rule rule) {
        return Stream.of(
                        rule.everyone() ? "barred all" : list("barred", rule.barred(), this::write),
                        list("except", rule.except(), this::write),
                        list("closed", rule.closedGroups(), group -> shorten(group.mni(), group.toString())),
                        list("numbers", rule.numbers(), NumberRange::toString),
                        list("except-numbers", rule.exceptNumbers(), NumberRange::toString))
                .filter(part -> !part.isEmpty())
                .collect(joining(" "));
    }

    String write(Map<Service, Rule> rules) {
        return rules.isEmpty()
                ? "nothing barred"
                : Rules.grouped(rules).entrySet().stream()
                        .map(entry ->
                                entry.getValue().stream().map(RuleText::word).collect(joining(", ")) + ": "
                                        + write(entry.getKey()))
                        .collect(joining("; "));
    }

    static String word(Service service) {
        return service.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** A bare "all" would mean every network. */
    private String write(IdentityRange range) {
        return range.equals(IdentityRange.allOf(home)) ? range.toString() : shorten(range.network(), range.toString());
    }

    private String shorten(Mni network, String full) {
        return network.equals(home) ? full.substring((home + "-").length()) : full;
    }

    private static <T> List<T> parse(Map<String, List<String>> lists, String keyword, Function<String, T> entry) {
        return requireNonNull(lists.get(keyword)).stream().map(entry).toList();
    }

    private static <T> String list(String keyword, List<T> entries, Function<T, String> text) {
        return entries.isEmpty()
                ? ""
                : keyword + " " + entries.stream().map(text).collect(joining(","));
    }
}
