package tetra.ss.commands.shell;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells which words of a command are keywords, and which are values, from one usage line. Immutable. */
final class Grammar {
    private static final Pattern TOKEN = Pattern.compile("[\\[\\]]|\\{[^}]*}|[^\\s\\[\\]]+");
    private static final Set<String> FILES = Set.of("FILE", "JAR", "RELEASE", "FOLDER", "DIR");
    private static final Set<String> NUMBERS =
            Set.of("ID", "IDS", "SSI", "HOLDER", "NUMBER", "NUMBERS", "CALL", "SECONDS", "SITE", "GROUP");
    private static final Set<String> CHOICES =
            Set.of("KIND", "PERMISSION", "OVER", "IDS", "RESULT", "FEATURE", "COMMAND", "SCOPE:COMMAND", "LENGTH");
    private static final int KEYWORD_SCORE = 1_000;

    /**
     * @param text in lower case if it is a keyword
     * @param noOption whether an option in this place would be taken for a file or a name, and acted on
     */
    record Word(String text, boolean noOption) {}

    /** One way to read the first words. The best has the most keywords. */
    private record Reading(
            int length,
            long score,
            @Nullable Word last,
            @Nullable Reading before) {
        Reading and(Word word, int points) {
            return new Reading(length + 1, score + points, word, this);
        }
    }

    /** Takes the best reading of each length, and returns those that go on through this part of the line. */
    private interface Part {
        Map<Integer, Reading> read(List<String> words, Map<Integer, Reading> soFar);
    }

    private final String help;
    private final Part whole;

    /** @param form what follows the command's name */
    Grammar(String form, String help) {
        this.help = help;
        whole = alternatives(new ArrayDeque<>(
                TOKEN.matcher(form).results().map(MatchResult::group).toList()));
    }

    /** Returns the words with their roles, if they fit the line. */
    Optional<List<Word>> read(List<String> words) {
        Reading best =
                whole.read(words, Map.of(0, new Reading(0, 0, null, null))).get(words.size());
        if (best == null) {
            return Optional.empty();
        }
        List<Word> read = new ArrayList<>();
        for (Reading at = best; at != null && at.last != null; at = at.before) {
            read.add(at.last);
        }
        Collections.reverse(read);
        return Optional.of(read);
    }

    static String lower(String word) {
        return word.toLowerCase(Locale.ROOT);
    }

    private Part alternatives(Deque<String> tokens) {
        List<Part> options = new ArrayList<>(List.of(sequence(tokens)));
        while ("|".equals(tokens.poll())) {
            options.add(sequence(tokens));
        }
        return anyOf(options);
    }

    /** Neighbouring parts in brackets may come in any order. */
    private Part sequence(Deque<String> tokens) {
        List<Part> parts = new ArrayList<>();
        while (!tokens.isEmpty() && !Set.of("|", "]").contains(tokens.element())) {
            List<Part> optional = new ArrayList<>();
            while ("[".equals(tokens.peek()) || "...".equals(tokens.peek())) {
                if (tokens.remove().equals("[")) {
                    optional.add(alternatives(tokens));
                }
            }
            parts.add(optional.isEmpty() && !tokens.isEmpty() ? word(tokens.remove()) : repeated(anyOf(optional)));
        }
        return (words, soFar) -> {
            Map<Integer, Reading> read = soFar;
            for (Part part : parts) {
                read = part.read(words, read);
            }
            return read;
        };
    }

    private Part word(String token) {
        if (token.endsWith("...")) {
            Part one = word(token.substring(0, token.length() - 3));
            return (words, soFar) -> repeated(one).read(words, one.read(words, soFar));
        }
        List<Part> options = new ArrayList<>();
        int equals = token.indexOf('=');
        String key = token.substring(0, equals + 1);
        for (String option : token.substring(equals + 1).split("\\|", -1)) {
            if (!option.isEmpty() && option.equals(lower(option)) && !option.startsWith("\"")) {
                options.add(one(KEYWORD_SCORE, given -> keyword(key + option, given)));
            } else if (!key.isEmpty()) {
                options.add(one(KEYWORD_SCORE - 1, given -> keyed(key, given)));
            } else {
                options.add(value(option));
            }
        }
        return anyOf(options);
    }

    /** One that the help explains, as in "AREA is sites SITE...", may be several words, and begin with a keyword. */
    private Part value(String placeholder) {
        String name = placeholder.replace("\"", "");
        boolean quoted = !name.equals(placeholder);
        boolean explained = !quoted && help.contains(name + " is ");
        Part first = one(0, given -> {
            if (!quoted && NUMBERS.contains(name) && !given.matches("(?is)\\s*([-+0-9]|all).*")) {
                return Optional.empty();
            }
            if (!quoted && lower(given).equals("dry-run")) {
                return Optional.of(new Word(given, true));
            }
            boolean chosen = (!quoted && CHOICES.contains(name))
                    || (explained && List.of(help.split("[ ,;]+")).contains(lower(given)));
            return Optional.of(new Word(chosen ? lower(given) : given, FILES.contains(name)));
        });
        Part rest = repeated(one(-1, given -> Optional.of(new Word(given, false))));
        return explained ? (words, soFar) -> rest.read(words, first.read(words, soFar)) : first;
    }

    private static Optional<Word> keyword(String keyword, String given) {
        return lower(given).equals(keyword) ? Optional.of(new Word(keyword, false)) : Optional.empty();
    }

    private static Optional<Word> keyed(String key, String given) {
        return given.regionMatches(true, 0, key, 0, key.length())
                ? Optional.of(new Word(key + given.substring(key.length()), false))
                : Optional.empty();
    }

    private static Part one(int points, Function<String, Optional<Word>> reader) {
        return (words, soFar) -> {
            Map<Integer, Reading> read = new HashMap<>();
            for (Reading reading : soFar.values()) {
                if (reading.length < words.size()) {
                    reader.apply(words.get(reading.length)).ifPresent(word -> keep(read, reading.and(word, points)));
                }
            }
            return read;
        };
    }

    private static Part anyOf(List<Part> options) {
        return (words, soFar) -> {
            Map<Integer, Reading> read = new HashMap<>();
            options.forEach(option -> option.read(words, soFar).values().forEach(reading -> keep(read, reading)));
            return read;
        };
    }

    private static Part repeated(Part part) {
        return (words, soFar) -> {
            Map<Integer, Reading> read = new HashMap<>(soFar);
            Map<Integer, Reading> better = soFar;
            while (!better.isEmpty()) {
                better = new HashMap<>(part.read(words, better));
                better.values().removeIf(reading -> !keep(read, reading));
            }
            return read;
        };
    }

    private static boolean keep(Map<Integer, Reading> best, Reading reading) {
        Reading known = best.get(reading.length);
        boolean better = known == null || reading.score > known.score;
        if (better) {
            best.put(reading.length, reading);
        }
        return better;
    }
}
