package tetra.ss.provisioning.rows;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.request.RefusedException;
import tetra.ss.provisioning.csv.CsvReader;
import tetra.ss.provisioning.csv.CsvWriter;
import tetra.ss.provisioning.files.OperatorFiles;

/** Counts the rows that an import refuses, shows the first, and saves them all if they are too many to show. */
final class RejectedRows implements Closeable {
    private static final int MAX_SHOWN = 20;
    private static final int MAX_SAVED_CHARS = 64 << 20;

    private final List<Path> places;
    private final List<String> heading;
    private final List<String> shown = new ArrayList<>();
    private final StringBuilder first = new StringBuilder();
    private @Nullable Path draft;
    private @Nullable Writer out;
    private int count;
    private int saved;
    private long chars;

    /** @param places where the file may go, best first; none for no file */
    RejectedRows(List<Path> places, List<String> heading) {
        this.places = places;
        this.heading = heading;
    }

    boolean isEmpty() {
        return count == 0;
    }

    void add(CsvReader.Line line, String cause) throws IOException {
        if (++count <= MAX_SHOWN) {
            shown.add("row " + line.number() + ": " + cause);
        }
        if (places.isEmpty() || chars > MAX_SAVED_CHARS) {
            return;
        }
        if (count == MAX_SHOWN + 1) {
            draft = Files.createTempFile("tetra-ss", ".csv");
            // Without the mark, Excel takes UTF-8 for the local code page.
            out = Files.newBufferedWriter(draft, UTF_8).append('\uFEFF');
            write(out, "row", "cause", heading);
            out.append(first);
        }
        write(out == null ? first : out, Long.toString(line.number()), cause, line.all());
        chars += cause.length() + line.length();
        saved++;
    }

    /** Returns the lines for the operator, having saved the file. */
    List<String> report(int rows) throws IOException {
        List<String> lines = new ArrayList<>(shown);
        if (count > MAX_SHOWN) {
            lines.add(count + " of " + rows + " rows were rejected; the first " + MAX_SHOWN + " are shown" + save());
        }
        return lines;
    }

    @Override
    public void close() throws IOException {
        try {
            if (out != null) {
                out.close();
            }
        } finally {
            if (draft != null) {
                Files.deleteIfExists(draft);
            }
        }
    }

    private String save() throws IOException {
        Path written = draft;
        if (out == null || written == null) {
            return "";
        }
        out.flush();
        String failure = "";
        for (Path place : places) {
            Path file = unused(place);
            try {
                OperatorFiles.create(file, to -> Files.copy(written, to));
                return ", and " + (saved == count ? "all" : "the first " + saved) + " are in "
                        + OperatorFiles.show(file);
            } catch (RefusedException e) {
                failure = "; " + e.getMessage();
            }
        }
        return failure;
    }

    /** An earlier attempt's file may be open in a spreadsheet, half corrected. */
    private static Path unused(Path place) {
        String stem = String.valueOf(place.getFileName()).replaceFirst("\\.csv$", "");
        Path file = place;
        for (int number = 2; Files.exists(file, LinkOption.NOFOLLOW_LINKS); number++) {
            file = place.resolveSibling(stem + "-" + number + ".csv");
        }
        return file;
    }

    private static void write(Appendable to, String row, String cause, List<String> cells) {
        CsvWriter.writeText(
                to, Stream.concat(Stream.of(row, cause), cells.stream()).toList());
    }
}
