package tetra.ss.sna;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tetra.ss.api.call.CallOption;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;
import tetra.ss.sna.api.Entry;

/** Short numbers and their options, in the words of commands and CSV files. */
final class EntryText {
    private EntryText() {}

    static String of(List<Entry> entries, Function<Tsi, String> identity) {
        return entries.isEmpty()
                ? "no short numbers"
                : entries.stream()
                        .map(entry -> (entry.number() + " is " + identity.apply(entry.to())
                                        + entry.externalNumber()
                                                .map(digits -> " number=" + digits)
                                                .orElse("") + " " + of(entry.options()))
                                .strip())
                        .collect(Collectors.joining("; "));
    }

    static String of(Set<CallOption> options) {
        return options.stream().map(EntryText::word).collect(Collectors.joining(" "));
    }

    static Set<CallOption> options(List<String> words) {
        return words.stream()
                .map(given -> Stream.of(CallOption.values())
                        .filter(option -> word(option).equalsIgnoreCase(given))
                        .findFirst()
                        .orElseThrow(() -> new IllegalArgumentException(
                                Printable.excerpt(given) + " is none of " + of(EnumSet.allOf(CallOption.class)))))
                .collect(Collectors.toSet());
    }

    static int number(String word) {
        if (!word.matches("\\d{1,3}")) {
            throw new IllegalArgumentException("a short number is 0 to 255, not " + Printable.excerpt(word));
        }
        return new ShortNumber(Integer.parseInt(word)).value();
    }

    private static String word(CallOption option) {
        return option.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
