package tetra.ss.provisioning.csv;

import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tetra.ss.api.provisioning.Cell;
import tetra.ss.api.request.Times;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;

/** A cell as the file holds it, read on demand. */
public final class CsvCell implements Cell {
    /** Stands for a workbook's formula whose result was not saved. Left empty, it would delete something. */
    public static final String NO_VALUE = "#NO-VALUE!";

    /** The MCC, the MNC and the SSI, each filled up with zeros. */
    private static final Pattern FULL_DIGITS = Pattern.compile("(\\d{3})(\\d{4,5})(\\d{8})");

    private static final int FULL_LENGTH = 15;
    private static final Pattern FULL_PARTS = Pattern.compile("(\\d{1,4})[/:](\\d{1,5})[/:](\\d{1,8})");
    private static final Pattern BETWEEN_ITEMS = Pattern.compile(",?[\\h;]++|,\\z");
    private static final Pattern THOUSANDS_OR_LIST = Pattern.compile("[1-9]\\d{0,2}(,\\d{3})++");
    /** Plain spaces part a list, unless the leading zero of a group shows that it may be thousands. */
    private static final Pattern SPACED_THOUSANDS =
            Pattern.compile("[1-9]\\d{0,2}(([\\u00A0\\u202F]\\d{3}){1,2}|( \\d{3})? 0\\d\\d( \\d{3})?)");

    private static final Pattern ZERO_FRACTION = Pattern.compile("\\d++,0++");

    private final String column;
    private final String raw;
    private final Mni home;
    private final Consumer<String> decoded;

    public CsvCell(String column, String raw, Mni home) {
        this(column, raw, home, reading -> {});
    }

    /** @param decoded is told what the cell has been read as */
    public CsvCell(String column, String raw, Mni home, Consumer<String> decoded) {
        this.decoded = decoded;
        this.column = column;
        this.raw = raw;
        this.home = home;
    }

    /** Tells whether a text is one of the errors that a cell is refused for. */
    public static boolean isError(String text) {
        return CellEscapes.ERROR_VALUE.matcher(text).matches();
    }

    @Override
    public boolean isEmpty() {
        return CellEscapes.isBlank(raw);
    }

    @Override
    public String text() {
        return naming(() -> CellEscapes.remove(raw));
    }

    @Override
    public String word() {
        return naming(() -> Numbers.plain(bare()));
    }

    @Override
    public int whole() {
        return naming(() -> Numbers.whole(bare()));
    }

    @Override
    public double decimal() {
        return naming(() -> Numbers.decimal(bare()));
    }

    @Override
    public Tsi identity() {
        String word = word();
        // Zeros in front are padding of an SSI, or else the start of an MCC.
        boolean isLong = word.length() > Integer.toString(1 << 24).length();
        Matcher full = FULL_DIGITS.matcher(word.length() < FULL_LENGTH && isLong ? bare() : word);
        Matcher parts = isLong && full.matches() ? full : FULL_PARTS.matcher(word);
        try {
            Tsi identity = Tsi.parse(parts.matches() ? parts.replaceFirst("$1-$2-$3") : word, home);
            decoded.accept(identity.toString());
            return identity;
        } catch (IllegalArgumentException e) {
            throw fault(
                    "is not an identity such as 1001, 901-2-1101 or 901000200001101, with an SSI up to 16777215", e);
        }
    }

    @Override
    public Instant moment() {
        return naming(() -> Times.moment(bare(), ""));
    }

    @Override
    public List<Cell> items() {
        boolean spaced = SPACED_THOUSANDS.matcher(CellEscapes.trim(raw)).matches();
        return split(part -> {
            if (spaced || THOUSANDS_OR_LIST.matcher(part).matches()) {
                throw new IllegalArgumentException(
                        "can be read two ways, as thousands or as a list; write digits alone, with a comma and a space between items");
            }
            return !ZERO_FRACTION.matcher(part).matches();
        });
    }

    @Override
    public List<Cell> decimals() {
        return split(part -> part.contains("."));
    }

    private List<Cell> split(Predicate<String> commasPart) {
        return naming(() -> isEmpty()
                ? List.of()
                : BETWEEN_ITEMS
                        .splitAsStream(bare())
                        .flatMap(part -> commasPart.test(part) ? Stream.of(part.split(",", -1)) : Stream.of(part))
                        .filter(part -> !part.isEmpty())
                        .<Cell>map(part -> new CsvCell(column, part, home))
                        .toList());
    }

    /** People put an apostrophe before a number to keep its leading zeros. */
    private String bare() {
        String text = narrowed(CellEscapes.trim(CellEscapes.remove(raw)));
        if (text.isEmpty()) {
            throw new IllegalArgumentException("is empty");
        }
        return CellEscapes.lowerCase(text.startsWith("'") ? text.substring(1) : text);
    }

    /** East Asian keyboards type digits and letters in full width. */
    private static String narrowed(String text) {
        char[] units = text.toCharArray();
        for (int at = 0; at < units.length; at++) {
            if (units[at] >= '\uFF01' && units[at] <= '\uFF5E') {
                units[at] = (char) (units[at] - '\uFF01' + '!');
            }
        }
        return new String(units);
    }

    private <T> T naming(Supplier<T> reading) {
        try {
            T value = reading.get();
            if (!(value instanceof List)) {
                decoded.accept(value.toString());
            }
            return value;
        } catch (IllegalArgumentException e) {
            throw fault(String.valueOf(e.getMessage()), e);
        }
    }

    private IllegalArgumentException fault(String cause, Exception from) {
        return new IllegalArgumentException(
                column + " " + (isEmpty() ? "is empty" : Printable.excerpt(raw) + " " + cause), from);
    }
}
