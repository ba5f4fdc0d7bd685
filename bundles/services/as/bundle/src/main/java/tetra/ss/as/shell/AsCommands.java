package tetra.ss.as.shell;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Collectors;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.request.Requester;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaImport;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.AssignedArea;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.Result;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;
import tetra.ss.kit.Kit;
import tetra.ss.kit.Words;

/** The {@code as:} shell commands. */
public final class AsCommands {
    private static final Set<String> KEYWORDS = Set.of("important", "assign", "ack");
    private static final int MAX_SHOWN_CHARS = 8 << 20;

    private final AreaSelection as;
    private final GeoJsonExport export;
    private final Function<Area, Optional<String>> warnings;

    /** Writes named areas of any size, one at a time, and waits. With no names it writes all. */
    @FunctionalInterface
    public interface GeoJsonExport {
        void write(Requester user, Set<String> names, Writer out);
    }

    public AsCommands(AreaSelection as, GeoJsonExport export, Function<Area, Optional<String>> warnings) {
        this.warnings = warnings;
        this.as = as;
        this.export = export;
    }

    public void declareOn(Kit kit) {
        kit.command(
                "define IDS NUMBERS AREA [important IDS] [assign] [ack]", "AREA is " + AreaText.FORMS, this::define);
        kit.command(
                "delete IDS NUMBERS [assign] [ack]",
                "",
                words -> report(
                        words,
                        "deleted",
                        parties -> as.delete(
                                words.user(),
                                parties,
                                AreaText.numbers(words.next()),
                                assignment(words.options("assign", "ack")))));
        kit.command(
                "interrogate IDS [NUMBERS]",
                "",
                words -> report(words, "no areas", parties -> {
                    String numbers = String.join(",", words.rest());
                    return as.interrogate(
                            words.user(), parties, numbers.isEmpty() ? Set.of() : AreaText.numbers(numbers));
                }));
        kit.command(
                "assign IDS NUMBERS [ack]",
                "tells the radios",
                words -> report(
                        words,
                        "",
                        parties -> as.assign(
                                words.user(),
                                parties,
                                AreaText.numbers(words.next()),
                                words.options("ack").isEmpty() ? Assignment.UNACKNOWLEDGED : Assignment.ACKNOWLEDGED)));
        kit.command("assignments ID", "how far each assignment to a radio has come", this::assignments);
        kit.command(
                "invoke CALLED NUMBER",
                "selects an area for the operator's next call, and shows its sites",
                this::invoke);
        kit.command(
                "import \"FILE\" [PROPERTY] [dry-run]",
                "named areas from GeoJSON, whose property \"name\" names them by default",
                this::importAreas);
        kit.command("export [\"NAME\"...] [to \"FILE\"]", "named areas as GeoJSON", this::export);
        kit.command("remove \"NAME\"", "a named area that no definition uses", words -> {
            String name = words.next();
            words.shell().await(as.removeArea(words.user(), name));
            return "removed " + Printable.quote(name);
        });
    }

    /**
     * Puts one party's result into words.
     *
     * @param shown counts the characters of the areas in one answer, which may not grow without end
     */
    public static String describe(Shell shell, Result result, String ifNone, AtomicInteger shown) {
        if (!(result instanceof Result.Areas areas)) {
            return shell.words((Result.Failure) result);
        }
        return areas.definitions().isEmpty()
                ? ifNone
                : areas.definitions().entrySet().stream()
                        .map(area -> "area " + area.getKey() + " " + describe(shell, area.getValue(), shown))
                        .collect(joining("; "));
    }

    private String define(Words words) {
        List<Area> defined = new ArrayList<>();
        String report = report(words, "", parties -> {
            Set<Integer> numbers = AreaText.numbers(words.next());
            String form = words.next();
            List<String> rest = words.rest();
            // A name may be any word, so it is never taken for a keyword.
            int end = form.equals("named") ? Math.min(1, rest.size()) : 0;
            while (end < rest.size() && !KEYWORDS.contains(rest.get(end))) {
                end++;
            }
            List<String> options = new ArrayList<>(rest.subList(end, rest.size()));
            Definition definition = new Definition(
                    AreaText.parse(form, rest.subList(0, end)), takeImportantUsers(words.shell(), options));
            defined.add(definition.area());
            return as.define(
                    words.user(),
                    parties,
                    numbers.stream().collect(Collectors.toMap(number -> number, number -> definition)),
                    assignment(words.shell().options(options.toArray(String[]::new), "assign", "ack")));
        });
        return report
                + warnings.apply(defined.get(0))
                        .map(warning -> "\nwarning: the area " + warning)
                        .orElse("");
    }

    private String assignments(Words words) {
        Shell shell = words.shell();
        List<AssignedArea> assigned = shell.await(as.assignments(words.user(), words.identity()));
        return assigned.isEmpty()
                ? "no assignments"
                : assigned.stream()
                        .map(area ->
                                shell.show(area.party()) + " area " + area.number() + ": " + shell.words(area.state()))
                        .collect(joining("\n"));
    }

    private String invoke(Words words) {
        Tsi called = words.identity();
        Set<Integer> numbers = AreaText.numbers(words.next());
        if (numbers.size() != 1) {
            throw new IllegalArgumentException("a call has one area number");
        }
        Coverage coverage = words.shell()
                .await(as.invoke(words.user(), called, numbers.iterator().next()));
        String sites = coverage.sites().mapToObj(Integer::toString).collect(joining(" "));
        return sites.isEmpty() ? "no sites" : "sites " + sites;
    }

    private String importAreas(Words words) {
        String file = words.next();
        List<String> property = new ArrayList<>(words.rest());
        boolean dryRun = property.removeIf("dry-run"::equalsIgnoreCase);
        if (property.size() > 1) {
            throw words.wrongUsage();
        }
        AreaImport result = words.shell()
                .await(as.importAreas(words.user(), read(file), property.isEmpty() ? "name" : property.get(0), dryRun));
        List<String> lines = new ArrayList<>(dryRun ? List.of("dry run; nothing was changed") : List.of());
        result.sitesByName()
                .forEach((name, sites) ->
                        lines.add(Printable.quote(name) + ": " + sites + (sites == 1 ? " site" : " sites")));
        result.warnings().forEach(warning -> lines.add("warning: " + warning));
        return String.join("\n", lines);
    }

    private String export(Words words) {
        List<String> given = words.rest();
        boolean toFile = given.size() >= 2 && given.get(given.size() - 2).equals("to");
        Set<String> names = Set.copyOf(given.subList(0, given.size() - (toFile ? 2 : 0)));
        if (!toFile) {
            return words.shell().await(as.exportAreas(words.user(), names));
        }
        String file = given.get(given.size() - 1);
        try {
            Writer out = Files.newBufferedWriter(Path.of(file), StandardOpenOption.CREATE_NEW);
            try (out) {
                export.write(words.user(), names, out);
                out.write('\n');
            } catch (IOException | RuntimeException e) {
                Files.delete(Path.of(file));
                throw e;
            }
            return "wrote " + Printable.quote(file);
        } catch (UncheckedIOException e) {
            throw failure("write", file, requireNonNull(e.getCause()));
        } catch (IOException e) {
            throw failure("write", file, e);
        }
    }

    /** Reads one byte past the limit at most, which is enough for the import to refuse it. */
    private static byte[] read(String file) {
        try (InputStream in = Files.newInputStream(Path.of(file))) {
            return in.readNBytes(AreaSelection.MAX_GEOJSON_BYTES + 1);
        } catch (IOException e) {
            throw failure("read", file, e);
        }
    }

    private static IllegalArgumentException failure(String verb, String file, IOException cause) {
        String reason = Printable.escape(cause.toString());
        if (cause instanceof NoSuchFileException) {
            reason = "no such file or folder";
        } else if (cause instanceof FileAlreadyExistsException) {
            reason = "it exists already";
        }
        return new IllegalArgumentException("cannot " + verb + " " + Printable.quote(file) + ": " + reason, cause);
    }

    private static Set<Tsi> takeImportantUsers(Shell shell, List<String> options) {
        int at = options.indexOf("important");
        if (at < 0) {
            return Set.of();
        }
        options.remove(at);
        if (at == options.size()) {
            throw new IllegalArgumentException("write important IDS");
        }
        // One too many is enough for the definition to refuse a huge range.
        return shell.identities(options.remove(at)).stream()
                .distinct()
                .limit(Definition.MAX_IMPORTANT_USERS + 1L)
                .collect(Collectors.toSet());
    }

    private static Assignment assignment(Set<String> given) {
        if (given.contains("ack")) {
            return Assignment.ACKNOWLEDGED;
        }
        return given.isEmpty() ? Assignment.NONE : Assignment.UNACKNOWLEDGED;
    }

    /** Runs a request about the parties that the first word names. */
    private static String report(
            Words words, String ifNone, Function<List<Tsi>, CompletionStage<List<Result>>> request) {
        Shell shell = words.shell();
        List<Tsi> parties = words.identities();
        AtomicInteger shown = new AtomicInteger();
        return shell.report(
                parties,
                shell.await(request.apply(parties)),
                Result.Failure.class::isInstance,
                result -> describe(shell, result, ifNone, shown));
    }

    private static String describe(Shell shell, Definition definition, AtomicInteger shown) {
        if (shown.get() > MAX_SHOWN_CHARS) {
            return "(too much to show; interrogate fewer)";
        }
        String users = definition.importantUsers().stream().map(shell::show).collect(joining(","));
        String text = AreaText.show(definition.area()) + (users.isEmpty() ? "" : " important " + users);
        shown.addAndGet(text.length());
        return text;
    }
}
