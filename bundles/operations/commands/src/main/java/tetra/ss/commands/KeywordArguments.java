package tetra.ss.commands;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import tetra.ss.codec.text.Printable;

/** Reads arguments such as {@code from 3 Jan 2030 ref "W 17"}, where a value is the words up to the next keyword. */
final class KeywordArguments {
    /** Stands for the words before the first keyword. */
    static final String FIRST = "";

    private KeywordArguments() {}

    /** Returns the values by keyword, in lower case. The word after a keyword is always its value. */
    static Map<String, String> parse(List<String> words, Set<String> keywords) {
        Map<String, String> values = new LinkedHashMap<>();
        String keyword = FIRST;
        for (int at = 0; at < words.size(); at++) {
            String word = words.get(at).toLowerCase(Locale.ROOT);
            if (keywords.contains(word)) {
                keyword = word;
                if (values.containsKey(keyword)) {
                    throw new IllegalArgumentException(keyword + " is given twice");
                } else if (++at == words.size()) {
                    throw new IllegalArgumentException(Printable.excerpt(keyword) + " needs a value");
                }
            }
            values.merge(keyword, words.get(at), (earlier, next) -> earlier + " " + next);
        }
        return values;
    }
}
