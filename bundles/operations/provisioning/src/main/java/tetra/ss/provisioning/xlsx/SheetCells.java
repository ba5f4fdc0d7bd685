package tetra.ss.provisioning.xlsx;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.jspecify.annotations.Nullable;
import tetra.ss.provisioning.csv.CsvCell;

/** Puts a workbook's cells into the text that a clean CSV file would have. */
final class SheetCells {
    /** What a spreadsheet keeps of a number. Further digits are noise of the binary fraction. */
    private static final MathContext PRECISION = new MathContext(15);

    private static final int MAX_SCALE = 30;
    private static final int LAST_DAY = 2_958_465;
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*+\"|\\[[^\\]]*+]|[\\\\_*].");
    private static final Pattern DATE_PARTS = Pattern.compile("[dDyY]");
    private static final Pattern ZEROS = Pattern.compile("0{2,20}");

    private SheetCells() {}

    static String text(@Nullable Cell cell) {
        if (cell == null) {
            return "";
        }
        Object value = cell.getValue();
        if (value instanceof BigDecimal number) {
            return number(cell, number);
        }
        if (value == null && cell.getType() == CellType.FORMULA) {
            return CsvCell.NO_VALUE;
        }
        if (cell.getType() == CellType.ERROR) {
            return value instanceof String error && CsvCell.isError(error) ? error : "#VALUE!";
        }
        return Objects.toString(value, "").strip();
    }

    private static String number(Cell cell, BigDecimal number) {
        if (Math.abs(number.scale()) > MAX_SCALE) {
            return number.toString();
        }
        String format = Objects.requireNonNullElse(cell.getDataFormatString(), "");
        if (isDate(cell, format)
                && number.signum() > 0
                && number.doubleValue() < LAST_DAY
                && cell.getType() == CellType.NUMBER) {
            LocalDateTime moment = cell.asDate();
            return moment.toLocalTime().equals(LocalTime.MIDNIGHT)
                    ? moment.toLocalDate().toString()
                    : moment.toString();
        }
        BigDecimal kept = number.round(PRECISION).stripTrailingZeros();
        if (kept.precision() - kept.scale() > PRECISION.getPrecision()) {
            // Its last digits are lost, so it must not pass for a whole number.
            return kept.unscaledValue() + "E+" + -kept.scale();
        }
        String digits = kept.toPlainString();
        boolean padded = ZEROS.matcher(format).matches() && kept.scale() <= 0 && kept.signum() >= 0;
        return padded ? "0".repeat(Math.max(0, format.length() - digits.length())) + digits : digits;
    }

    /** Formats 14 to 17 and 22 are dates (ECMA-376 part 1, 18.8.30). */
    private static boolean isDate(Cell cell, String format) {
        int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
        return (id >= 14 && id <= 17)
                || id == 22
                || (!format.equalsIgnoreCase("Standard")
                        && DATE_PARTS
                                .matcher(LITERALS.matcher(format).replaceAll(""))
                                .find());
    }
}
