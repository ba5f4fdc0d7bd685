package tetra.ss.fuzz;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import tetra.ss.api.provisioning.Cell;
import tetra.ss.api.provisioning.Column;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.text.Printable;
import tetra.ss.provisioning.csv.CsvCell;
import tetra.ss.provisioning.csv.CsvReader;
import tetra.ss.provisioning.csv.CsvWriter;

/** Reads each input as a file and each cell in every way; and exports it as a name, which must come back unchanged. */
class CsvFuzzTest extends ParserFuzz {
    private static final Mni HOME = new Mni(901, 1);
    private static final List<Column> COLUMNS = List.of(Column.required("ssi"), Column.optional("name"));
    private static final List<Function<Cell, Object>> READINGS = List.of(
            Cell::text,
            Cell::word,
            Cell::whole,
            Cell::decimal,
            Cell::identity,
            Cell::moment,
            Cell::items,
            Cell::decimals);

    @Override
    protected List<byte[]> seeds() {
        String plain = "ssi,name\n1001,Zoë\n901-2-1101,\"a, \"\"b\"\"\"\n";
        return Stream.concat(
                        utf8(
                                plain,
                                "\uFEFFsep=;\r\nName;SSI;x\r\n'=1+1;1.001,00;\r\n_x001B_;1,001E+03\r\n",
                                "title\n\nssi\tname\n2030-01-01T10:00:00+01:00\t31.12.2030 10:00\n47484\t1 2;3,4 -52,5\n")
                                .stream(),
                        Stream.of(UTF_16, UTF_16LE, Charset.forName("windows-1252"))
                                .map(plain::getBytes))
                .toList();
    }

    @Override
    protected boolean check(byte[] input) {
        checkExport(new String(input, UTF_8));
        List<CsvReader.Line> lines;
        try {
            lines = read(input, Optional.empty());
        } catch (IllegalArgumentException refusal) {
            assertFitToShow(refusal);
            return false;
        }
        long previous = 0;
        for (CsvReader.Line line : lines) {
            assertTrue(line.number() > previous && line.number() <= input.length);
            previous = line.number();
            line.cells().forEach((column, raw) -> checkCell(new CsvCell(column, raw, HOME)));
        }
        return true;
    }

    private static void checkCell(Cell cell) {
        for (Function<Cell, Object> reading : READINGS) {
            try {
                Object value = reading.apply(cell);
                assertTrue(!(value instanceof Integer whole) || whole >= 0);
                assertTrue(!(value instanceof Double decimal) || Double.isFinite(decimal));
            } catch (IllegalArgumentException refusal) {
                assertFitToShow(refusal);
            }
        }
    }

    private static void checkExport(String name) {
        StringBuilder file = new StringBuilder();
        new CsvWriter(file, COLUMNS).write(List.of("1", name));
        file.toString().lines().forEach(line -> assertEquals(Printable.escape(line), line));
        List<String> names = read(file.toString().getBytes(UTF_8), Optional.of(UTF_8)).stream()
                .map(line -> new CsvCell("name", line.cells().get("name"), HOME).text())
                .toList();
        assertEquals(List.of(name), names);
    }

    private static List<CsvReader.Line> read(byte[] file, Optional<Charset> encoding) {
        try (CsvReader reader = new CsvReader(() -> new ByteArrayInputStream(file), COLUMNS, encoding)) {
            List<CsvReader.Line> lines = new ArrayList<>();
            for (Optional<CsvReader.Line> line = reader.next(); line.isPresent(); line = reader.next()) {
                lines.add(line.get());
            }
            return lines;
        } catch (IOException e) {
            throw new AssertionError("bytes in memory cannot fail to be read", e);
        }
    }
}
