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
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.call.Coverage;
import tetra.ss.api.operations.Shell;
import tetra.ss.as.api.Area;
import tetra.ss.as.api.AreaSelection;
import tetra.ss.as.api.AssignedArea;
import tetra.ss.as.api.Assignment;
import tetra.ss.as.api.Definition;
import tetra.ss.as.api.Result;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;

/** The {@code as:} shell commands. */
@Component(
        service = AsCommands.class,
        property = {
            "osgi.command.scope=as",
            "osgi.command.function=define",
            "osgi.command.function=delete",
            "osgi.command.function=interrogate",
            "osgi.command.function=assign",
            "osgi.command.function=assignments",
            "osgi.command.function=invoke",
            "osgi.command.function=import",
            "osgi.command.function=export",
            "osgi.command.function=remove",
            Shell.USAGE + "=as:define IDS NUMBERS AREA [important IDS] [assign] [ack]; AREA is " + AreaText.FORMS,
            Shell.USAGE + "=as:delete IDS NUMBERS [assign] [ack]",
            Shell.USAGE + "=as:interrogate IDS [NUMBERS]",
            Shell.USAGE + "=as:assign IDS NUMBERS [ack]; tells the radios",
            Shell.USAGE + "=as:assignments ID; how far each assignment to a radio has come",
            Shell.USAGE + "=as:invoke CALLED NUMBER; selects an area for the operator's next call, and shows its sites",
            Shell.USAGE
                    + "=as:import \"FILE\" [PROPERTY]; named areas from GeoJSON, whose property \"name\" names them by default",
            Shell.USAGE + "=as:export [\"NAME\"...] [to \"FILE\"]; named areas as GeoJSON",
            Shell.USAGE + "=as:remove \"NAME\"; a named area that no definition uses"
        })
public final class AsCommands {
    private static final Set<String> KEYWORDS = Set.of("important", "assign", "ack");
    private static final int MAX_SHOWN_CHARS = 8 << 20;

    private final AreaSelection as;
    private final GeoJsonExport export;
    private final Shell shell;

    @Activate
    public AsCommands(@Reference AreaSelection as, @Reference GeoJsonExport export, @Reference Shell shell) {
        this.export = export;
        this.as = as;
        this.shell = shell;
    }

    public String define(String parties, String numbers, String form, String... words) {
        // A name may be any word, so it is never taken for a keyword.
        int end = form.equals("named") ? Math.min(1, words.length) : 0;
        while (end < words.length && !KEYWORDS.contains(words[end])) {
            end++;
        }
        Area area = AreaText.parse(form, List.of(words).subList(0, end));
        List<String> options = new ArrayList<>(List.of(words).subList(end, words.length));
        Definition definition = new Definition(area, takeImportantUsers(options));
        Map<Integer, Definition> definitions = new TreeMap<>();
        AreaText.numbers(numbers).forEach(number -> definitions.put(number, definition));
        List<Tsi> asked = shell.identities(parties);
        return report(
                asked, as.define(shell.user(), asked, definitions, assignment(options.toArray(String[]::new))), "");
    }

    public String delete(String parties, String numbers, String... words) {
        List<Tsi> asked = shell.identities(parties);
        return report(asked, as.delete(shell.user(), asked, AreaText.numbers(numbers), assignment(words)), "deleted");
    }

    public String interrogate(String parties, String... numbers) {
        List<Tsi> asked = shell.identities(parties);
        Set<Integer> wanted = numbers.length == 0 ? Set.of() : AreaText.numbers(String.join(",", numbers));
        return report(asked, as.interrogate(shell.user(), asked, wanted), "no areas");
    }

    public String assign(String parties, String numbers, String... words) {
        Assignment assignment =
                shell.options(words, "ack").isEmpty() ? Assignment.UNACKNOWLEDGED : Assignment.ACKNOWLEDGED;
        List<Tsi> asked = shell.identities(parties);
        return report(asked, as.assign(shell.user(), asked, AreaText.numbers(numbers), assignment), "");
    }

    public String assignments(String radio) {
        List<AssignedArea> assigned = shell.await(as.assignments(shell.user(), shell.identity(radio)));
        return assigned.isEmpty()
                ? "no assignments"
                : assigned.stream()
                        .map(area ->
                                shell.show(area.party()) + " area " + area.number() + ": " + shell.words(area.state()))
                        .collect(joining("\n"));
    }

    public String invoke(String called, String number) {
        Set<Integer> numbers = AreaText.numbers(number);
        if (numbers.size() != 1) {
            throw new IllegalArgumentException("a call has one area number");
        }
        Coverage coverage = shell.await(as.invoke(
                shell.user(), shell.identity(called), numbers.iterator().next()));
        String sites = coverage.sites().mapToObj(Integer::toString).collect(joining(" "));
        return sites.isEmpty() ? "no sites" : "sites " + sites;
    }

    /** {@code as:import}. No method can have that name, and Gogo also looks for a setter. */
    public String setImport(String file, String... property) {
        if (property.length > 1) {
            throw new IllegalArgumentException("write as:import \"FILE\" [PROPERTY]");
        }
        return shell
                .await(as.importAreas(shell.user(), read(file), property.length == 0 ? "name" : property[0]))
                .entrySet()
                .stream()
                .map(area -> Printable.quote(area.getKey()) + ": " + area.getValue()
                        + (area.getValue() == 1 ? " site" : " sites"))
                .collect(joining("\n"));
    }

    public String export(String... words) {
        boolean toFile = words.length >= 2 && words[words.length - 2].equals("to");
        Set<String> names = Set.copyOf(List.of(words).subList(0, words.length - (toFile ? 2 : 0)));
        if (!toFile) {
            return shell.await(as.exportAreas(shell.user(), names));
        }
        String file = words[words.length - 1];
        try {
            Writer out = Files.newBufferedWriter(Path.of(file), StandardOpenOption.CREATE_NEW);
            try (out) {
                export.exportAreas(shell.user(), names, out);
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

    public String remove(String name) {
        shell.await(as.removeArea(shell.user(), name));
        return "removed " + Printable.quote(name);
    }

    /** Reads one byte past the limit at most, which is enough for the import to refuse it. */
    private static byte[] read(String file) {
        try (InputStream in = Files.newInputStream(Path.of(file))) {
            return in.readNBytes(AreaSelection.MOST_GEOJSON_BYTES + 1);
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

    private Set<Tsi> takeImportantUsers(List<String> options) {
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
                .limit(Definition.MOST_IMPORTANT_USERS + 1L)
                .collect(Collectors.toSet());
    }

    private Assignment assignment(String[] words) {
        Set<String> given = shell.options(words, "assign", "ack");
        if (given.contains("ack")) {
            return Assignment.ACKNOWLEDGED;
        }
        return given.isEmpty() ? Assignment.NONE : Assignment.UNACKNOWLEDGED;
    }

    private String report(List<Tsi> asked, CompletionStage<List<Result>> pending, String ifNone) {
        AtomicInteger shown = new AtomicInteger();
        return shell.report(
                asked,
                shell.await(pending),
                Result.Failure.class::isInstance,
                result -> describe(result, ifNone, shown));
    }

    private String describe(Result result, String ifNone, AtomicInteger shown) {
        if (!(result instanceof Result.Areas areas)) {
            return shell.words((Result.Failure) result);
        }
        return areas.definitions().isEmpty()
                ? ifNone
                : areas.definitions().entrySet().stream()
                        .map(area -> "area " + area.getKey() + " " + describe(area.getValue(), shown))
                        .collect(joining("; "));
    }

    private String describe(Definition definition, AtomicInteger shown) {
        if (shown.get() > MAX_SHOWN_CHARS) {
            return "(too much to show; interrogate fewer)";
        }
        String users = definition.importantUsers().stream().map(shell::show).collect(joining(","));
        String text = AreaText.show(definition.area()) + (users.isEmpty() ? "" : " important " + users);
        shown.addAndGet(text.length());
        return text;
    }
}
