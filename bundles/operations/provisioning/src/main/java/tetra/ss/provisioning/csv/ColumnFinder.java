package tetra.ss.provisioning.csv;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import tetra.ss.api.provisioning.Column;
import tetra.ss.codec.text.Printable;

/** Tells which of a file's columns is which: by the operator's word, by its own heading, or by a usual other one. */
final class ColumnFinder {
    private static final int MAX_HEADING_CHARS = 100;
    private static final int MAX_LISTED = 10;
    private static final Pattern POSITION = Pattern.compile("\\d{1,5}");
    private static final Pattern SPACING = Pattern.compile("[^\\p{L}\\p{N}]++");

    /** The headings of fleet lists and programming tools, in lower case and without spacing. */
    private static final Map<String, Set<String>> OTHER_HEADINGS = Map.of(
            "ssi",
            words(
                    "issi itsi gssi gtsi tsi issigssi gssiissi ssinumber issinumber issino issinr issinummer tetraid radioid"
                            + " radioissi radiossi terminalid subscriberid unitid groupid talkgroupid funkid funkkennung"),
            "name",
            words(
                    "alias radioalias useralias unitalias subscriberalias aliasname callsign radioname unitname displayname"
                            + " mnemonic mnemonicname rufname funkrufname rufzeichen opta nom indicatif naam roepnaam nombre nome"
                            + " navn namn nimi"),
            CsvReader.MCC,
            words("mobilecountrycode tmcc"),
            CsvReader.MNC,
            words("mobilenetworkcode tmnc"),
            CsvReader.NETWORK,
            words("mni mccmnc"));

    /** These are never taken unasked, but they make another heading less than sure. */
    private static final Map<String, Set<String>> RIVALS =
            Map.of("name", words("firstname lastname surname fullname username vorname nachname"));

    private final List<Column> columns;
    private final Map<String, String> stated = new HashMap<>();

    ColumnFinder(List<Column> columns, Map<String, String> stated) {
        this.columns = columns;
        stated.forEach((column, where) -> this.stated.put(key(column), where.strip()));
        List<String> known = columns.stream().map(Column::name).toList();
        stated.forEach((column, where) -> {
            if (known.stream().noneMatch(name -> key(name).equals(key(column)))) {
                throw new IllegalArgumentException("there is no column " + Printable.excerpt(column)
                        + " to name; the columns are " + String.join(", ", known));
            }
            if (key(where).isEmpty() || where.strip().matches("0+")) {
                throw new IllegalArgumentException("give column " + key(column) + " a heading, or a position from 1");
            }
        });
    }

    /** Returns a heading without its case and spacing. */
    static String key(String heading) {
        return heading.length() > MAX_HEADING_CHARS
                ? "?"
                : SPACING.matcher(CellEscapes.lowerCase(heading)).replaceAll("");
    }

    static String list(List<String> headings) {
        return headings.stream()
                .filter(name -> !name.isEmpty())
                .limit(MAX_LISTED)
                .map(Printable::excerpt)
                .collect(joining(", "));
    }

    List<String> required() {
        return columns.stream()
                .filter(column -> column.use() == Column.Use.REQUIRED)
                .map(Column::name)
                .toList();
    }

    /** Returns the position from 0 that the operator gave, or -1. */
    int position(String column) {
        String where = stated.getOrDefault(key(column), "");
        return POSITION.matcher(where).matches() ? Integer.parseInt(where) - 1 : -1;
    }

    /** Returns the required columns that a row would not name, if it were the heading. */
    List<String> lacking(List<String> row) {
        List<String> keys = keys(row);
        return required().stream()
                .filter(column -> position(column) < 0
                        && matches(keys, isHeadingOf(column, true)).isEmpty())
                .toList();
    }

    /** Tells whether a row has the very headings of an export. Then other headings are not considered. */
    boolean isExact(List<String> row) {
        List<String> keys = keys(row);
        return stated.isEmpty() && keys.containsAll(keys(required()));
    }

    /** Returns each column's position from 0. It refuses to choose among several. */
    Map<String, Integer> positions(List<String> heading) {
        List<String> keys = keys(heading);
        boolean exact = isExact(heading);
        Map<String, Integer> positions = new HashMap<>();
        // The operator's choices come first, and are then no candidates for another column.
        for (boolean chosen : List.of(true, false)) {
            for (Column column : columns) {
                if (stated.containsKey(key(column.name())) == chosen) {
                    List<Integer> found = candidates(column, keys, exact);
                    if (!chosen) {
                        found.removeAll(positions.values());
                    }
                    take(column, found, heading, positions);
                }
            }
        }
        return positions;
    }

    String advice(String column) {
        String where = stated.get(key(column));
        return where == null ? column : Printable.excerpt(where);
    }

    private List<Integer> candidates(Column column, List<String> keys, boolean exact) {
        String name = column.name();
        if (position(name) >= 0) {
            return new ArrayList<>(List.of(position(name)));
        }
        boolean required = column.use() == Column.Use.REQUIRED;
        boolean others = required ? !exact : CsvReader.NETWORK_COLUMNS.contains(name);
        List<Integer> found = matches(keys, isHeadingOf(name, others));
        if (others && !found.isEmpty() && !keys.contains(key(name)) && !stated.containsKey(key(name))) {
            found.addAll(matches(keys, RIVALS.getOrDefault(name, Set.of())::contains));
        }
        return found;
    }

    private void take(Column column, List<Integer> found, List<String> heading, Map<String, Integer> positions) {
        String name = column.name();
        if (found.size() > 1) {
            List<String> headings = found.stream().map(heading::get).toList();
            throw new IllegalArgumentException(
                    keys(headings).stream().distinct().count() == 1
                            ? "two columns are headed " + advice(name) + "; say which, as in: column " + name + " "
                                    + (found.get(0) + 1)
                            : "several columns could be the " + name + ": " + list(headings)
                                    + "; say which, as in: column " + name + " " + Printable.excerpt(headings.get(0)));
        }
        if (found.isEmpty()) {
            if (column.use() == Column.Use.REQUIRED || stated.containsKey(key(name))) {
                throw new IllegalArgumentException("the heading has no column " + advice(name));
            }
        } else if (positions.containsValue(found.get(0))) {
            throw new IllegalArgumentException("column " + (found.get(0) + 1) + " is given twice");
        } else {
            positions.put(name, found.get(0));
        }
    }

    private Predicate<String> isHeadingOf(String column, boolean others) {
        String where = stated.get(key(column));
        String own = key(where == null ? column : where);
        Set<String> also = where == null && others ? OTHER_HEADINGS.getOrDefault(column, Set.of()) : Set.of();
        return key -> key.equals(own) || also.contains(key);
    }

    private static List<Integer> matches(List<String> keys, Predicate<String> wanted) {
        return new ArrayList<>(IntStream.range(0, keys.size())
                .filter(at -> wanted.test(keys.get(at)))
                .boxed()
                .toList());
    }

    private static List<String> keys(List<String> row) {
        return row.stream().map(ColumnFinder::key).toList();
    }

    private static Set<String> words(String text) {
        return Set.of(text.split(" "));
    }
}
