package tetra.ss.api.provisioning;

import java.time.Instant;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import tetra.ss.codec.identity.Tsi;

/**
 * One cell, read as a spreadsheet may have written it. Immutable. A method throws {@link IllegalArgumentException}, naming column,
 * value and cause, if the cell is not what it asks for or can be read in two ways.
 */
@ProviderType
public interface Cell {
    /** Tells whether it holds nothing but spaces. */
    boolean isEmpty();

    /** Returns free text, without the guards that an export adds. */
    String text();

    /** Returns a keyword or code in lower case; or, if it is a whole number, its plain digits. */
    String word();

    /**
     * Returns the words of a cell that is written like a command. Any kind of space parts them, except beside a comma.
     * A lone number loses the {@code .0} that data tools add in a column with gaps.
     */
    default List<String> words() {
        String words = text().replaceAll("\\h+", " ").strip().replaceAll(" ?, ?", ",");
        return words.isEmpty()
                ? List.of()
                : List.of(words.replaceFirst("^([0-9]++)\\.0$", "$1").split(" ", -1));
    }

    /** Returns a whole number that is not negative. */
    int whole();

    /** Returns a number too small for digit grouping, such as degrees: a comma or a point is its decimal mark. */
    double decimal();

    /** Returns {@code 1001}, {@code 901-2-1101}, or a full ITSI such as {@code 901000200001101}. */
    Tsi identity();

    /** Returns a time with an offset, or the start of a date in UTC. */
    Instant moment();

    /** Returns the items of a list of words or whole numbers, between spaces, semicolons or commas. */
    List<Cell> items();

    /** Returns the items of a list of decimals, where a comma parts two only if a space or a point shows that. */
    List<Cell> decimals();
}
