package tetra.ss.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.provisioning.Provisioning;
import tetra.ss.provisioning.files.OperatorFiles;

/** The commands that import and export. */
@Component(
        service = CsvCommands.class,
        property = {
            "osgi.command.scope=ss",
            "osgi.command.function=import",
            "osgi.command.function=export",
            Shell.USAGE + "=" + ImportWords.USAGE + "; loads a CSV or .xlsx file, all or nothing",
            Shell.USAGE + "=ss:export KIND [\"FILE\"]; prints that CSV, or writes it to a new file"
        })
public final class CsvCommands {
    private final Provisioning provisioning;
    private final Shell shell;

    @Activate
    public CsvCommands(@Reference Provisioning provisioning, @Reference Shell shell) {
        this.provisioning = provisioning;
        this.shell = shell;
    }

    /** {@code ss:import}. No method can have that name, and Gogo also looks for a setter. */
    public String setImport(String kind, String file, String... words) {
        ImportWords given = new ImportWords(List.of(words));
        // Gogo gives each command the streams of its own session; progress stays out of a pipe.
        Provisioning.Options options = given.options(line -> System.err.println(line));
        Provisioning.Report report =
                provisioning.importRows(shell.user(), kind, Path.of(file), options, given.hints(Path.of(file)));
        String counts = (options.dryRun() ? "dry run of %s: %s, %s would change" : "imported %s: %s, %s changed")
                .formatted(kind, rows(report.rows()), report.changed());
        return Stream.concat(Stream.of(counts), report.notes().stream()).collect(joining("\n"));
    }

    public String export(String kind) {
        PrintedRows text = new PrintedRows(shell::print);
        provisioning.exportRows(shell.user(), kind, text);
        return text.finish();
    }

    public String export(String kind, String file) {
        int rows = OperatorFiles.create(Path.of(file), out -> {
            // Without the mark, Excel takes UTF-8 for the local code page.
            Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8)).append('\uFEFF');
            int written = provisioning.exportRows(shell.user(), kind, text);
            text.flush();
            return written;
        });
        return "exported " + kind + ": " + rows(rows);
    }

    private static String rows(int count) {
        return count + (count == 1 ? " row" : " rows");
    }
}
