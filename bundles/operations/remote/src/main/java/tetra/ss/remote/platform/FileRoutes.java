package tetra.ss.remote.platform;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tetra.ss.api.operations.Status;
import tetra.ss.api.provisioning.Provisioning;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.text.Printable;
import tetra.ss.remote.backend.Backend;
import tetra.ss.remote.http.ApiException;
import tetra.ss.remote.http.Exchange;
import tetra.ss.remote.http.Reply;
import tetra.ss.remote.json.Json;
import tetra.ss.remote.json.JsonType;

/** Imports and exports of every kind of row that is on offer. The services check the user's grants for each row. */
final class FileRoutes {
    /** The one kind that checks no grant itself, since it is meant for the shell. */
    private static final String GRANTS = "grants";

    record FileKinds(List<String> kinds) {}

    /** @param column each says which column is which, as in {@code name:CALLSIGN} or {@code ssi:1} */
    record Import(
            String kind, boolean dryRun, Optional<String> encoding, List<String> column, Optional<String> sheet) {}

    record Export(String kind) {}

    record ImportReport(int rows, int changed, List<String> notes) {}

    private final Backend backend;

    FileRoutes(Backend backend) {
        this.backend = backend;
    }

    void addTo(PlatformRoutes routes) {
        routes.add(
                "GET import",
                "Lists the kinds of file that can be imported and exported",
                PlatformRoutes.Nothing.class,
                FileKinds.class,
                (user, none) -> new FileKinds(
                        List.copyOf(backend.get(Provisioning.class).kinds())));
        JsonType report = routes.types().of(ImportReport.class);
        routes.addRaw(
                "POST import/{kind}",
                Import.class,
                operation -> operation
                        .summary(
                                "Imports a CSV or Excel file: all of it, or nothing. A column is like name:CALLSIGN or ssi:1.")
                        .body("application/octet-stream", Json.schema("string").put("format", "binary"))
                        .response("200", "What was done, or would be", Reply.JSON, report.schema(operation.schemas())),
                (exchange, asked) -> Reply.json(200, report.write(importFile(exchange, asked))));
        routes.addRaw(
                "GET export/{kind}",
                Export.class,
                operation -> operation
                        .summary("Exports the rows that you may see")
                        .response("200", "CSV", "text/csv", Json.schema("string")),
                (exchange, asked) -> Download.of(
                        "text/csv; charset=utf-8",
                        backend,
                        out -> offering(exchange.user(), asked.kind()).exportRows(exchange.user(), asked.kind(), out)));
    }

    private ImportReport importFile(Exchange exchange, Import asked) {
        Path file = exchange.body().file();
        Provisioning.Options options =
                new Provisioning.Options(asked.dryRun(), asked.encoding().map(FileRoutes::charset), line -> {});
        Provisioning.Hints hints = new Provisioning.Hints(columns(asked.column()), asked.sheet(), List.of());
        try {
            // A file says what shall be, so importing it again does no harm.
            Provisioning.Report done = backend.holding(
                    true,
                    () -> offering(exchange.user(), asked.kind())
                            .importRows(exchange.user(), asked.kind(), file, options, hints));
            return new ImportReport(done.rows(), done.changed(), done.notes());
        } catch (RefusedException e) {
            throw new RefusedException(
                    e.reason(), String.valueOf(e.getMessage()).replace(file.toString(), "the body"));
        }
    }

    /** Waits for a kind whose service is being upgraded. */
    private Provisioning offering(Requester user, String kind) {
        if (kind.equals(GRANTS)) {
            GrantRoutes.requireManager(backend, user);
        }
        long deadline = backend.deadline();
        while (true) {
            boolean mayCome =
                    backend.get(Status.class).services().containsValue(Status.State.AWAY) || backend.hasJustChanged();
            Provisioning files = backend.get(Provisioning.class);
            if (files.kinds().contains(kind)) {
                return files;
            }
            if (!mayCome || !backend.pause(deadline)) {
                throw ApiException.failure(
                        "NO_SUCH_KIND",
                        "no running service offers " + Printable.excerpt(kind) + "; the kinds are "
                                + String.join(", ", files.kinds()));
            }
        }
    }

    private static Map<String, String> columns(List<String> given) {
        Map<String, String> columns = new HashMap<>();
        for (String each : given) {
            String[] parts = each.split(":", 2);
            if (parts.length < 2 || columns.put(parts[0], parts[1]) != null) {
                throw new IllegalArgumentException(
                        "name each column once, as in name:CALLSIGN, unlike " + Printable.excerpt(each));
            }
        }
        return columns;
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("there is no encoding " + Printable.excerpt(name), e);
        }
    }
}
