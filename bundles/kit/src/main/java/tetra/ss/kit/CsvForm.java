package tetra.ss.kit;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import tetra.ss.api.provisioning.Column;
import tetra.ss.api.provisioning.Row;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;

/**
 * A kind of CSV file with one row for each party. The kit adds the column {@code ssi}, checks each row as the operation
 * would, and commits all or nothing. The methods run on the thread of whoever imports or exports.
 *
 * @param <Q> what a row asks for. Two rows about one party must agree in its {@code toString}.
 */
public abstract class CsvForm<Q> {
    final String name;
    final String subject;
    final Supplier<Stream<Tsi>> parties;
    final List<Column> columns;

    /**
     * Describes the file.
     *
     * @param name the word after {@code ss:import}
     * @param subject what one row sets, as an error names it: "the name" gives "the name of 1001"
     * @param parties gives who may have a row in an export, in any order
     * @param columns those after {@code ssi}
     */
    protected CsvForm(String name, String subject, Supplier<Stream<Tsi>> parties, Column... columns) {
        this.name = name;
        this.subject = subject;
        this.parties = parties;
        this.columns = List.of(columns);
    }

    /** Reads a row, or throws an {@link IllegalArgumentException} that names the cause. */
    protected abstract Q read(Row row);

    /** Returns the changes that a row makes: none if it says what is stored. */
    protected abstract List<Change> changes(Tsi party, Q request);

    /** Returns a party's cells after {@code ssi}, which must import back unchanged; or nothing, for no row. */
    protected abstract Optional<List<String>> cells(Tsi party);

    /** Tells whether a row that makes changes deletes something. The operator is told of those apart. */
    protected boolean deletes(Q request) {
        return false;
    }

    /** Puts the failure of one of the service's own checks into the operator's words. */
    protected String explain(Tsi party, Object failure) {
        return party + ": " + failure.toString().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
