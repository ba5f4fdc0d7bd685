package tetra.ss.cli.issuing;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import tetra.ss.codec.identity.Mni;
import tetra.ss.licence.file.Keys;
import tetra.ss.licence.file.LicenceFile;
import tetra.ss.licence.file.Terms;

/** {@code tetra-ss licence issue}. */
@Command(name = "issue", description = "Signs a licence.", sortOptions = false)
public final class IssueCommand implements Callable<Integer> {
    @Spec
    @Nullable
    CommandSpec spec;

    @Option(names = "--key", required = true, paramLabel = "PRIVATE_KEY", description = "From licence keygen.")
    Path key = Path.of("");

    @Option(names = "--network", required = true, paramLabel = "MCC-MNC", description = "The network that it is for.")
    String network = "";

    @Option(
            names = "--features",
            required = true,
            split = ",",
            paramLabel = "FEATURE",
            completionCandidates = LicenceNames.Features.class,
            description = "${COMPLETION-CANDIDATES}, or the name of a vendor's service.")
    List<String> features = new ArrayList<>();

    @Option(
            names = "--limit",
            split = ",",
            paramLabel = "NAME=NUMBER",
            completionCandidates = LicenceNames.Limits.class,
            description = "How many may run at once: ${COMPLETION-CANDIDATES}. By default any number.")
    Map<String, Integer> limits = new TreeMap<>();

    @Option(names = "--from", paramLabel = "DATE", description = "Its first day, in UTC.")
    @Nullable
    String from;

    @Option(names = "--until", required = true, paramLabel = "DATE", description = "Its last day, in UTC.")
    String until = "";

    @Option(names = "--grace", paramLabel = "DAYS", description = "How long it still works after that; by default 0.")
    int graceDays;

    @Option(names = "--serial", paramLabel = "TEXT", description = "By default a random one.")
    String serial = UUID.randomUUID().toString();

    @Option(names = "--out", required = true, paramLabel = "FILE", description = "Where to write it.")
    Path out = Path.of("");

    @Override
    public Integer call() throws IOException {
        Terms terms = new Terms(
                serial,
                Mni.parse(network),
                Optional.ofNullable(from).map(Terms::date),
                Terms.date(until),
                graceDays,
                new TreeSet<>(features.stream()
                        .map(feature -> feature.strip().toLowerCase(Locale.ROOT))
                        .toList()),
                new TreeMap<>(limits));
        String text = LicenceFile.issue(terms, Keys.readPrivate(key));
        if (Files.exists(out) && Files.isSameFile(out, key)) {
            throw new IllegalArgumentException("--out names the key itself");
        }
        Files.writeString(out, text);
        warnOfUnknown(terms.features(), new LicenceNames.Features());
        warnOfUnknown(terms.limits().keySet(), new LicenceNames.Limits());
        if (terms.standing(LocalDate.now(ZoneOffset.UTC)) == Terms.Standing.EXPIRED) {
            warn("this licence has expired already");
        }
        return 0;
    }

    /** Not an error, since a vendor's own services have features and limits too. */
    private void warnOfUnknown(Set<String> names, Iterable<String> known) {
        Set<String> unknown = new TreeSet<>(names);
        known.forEach(unknown::remove);
        unknown.forEach(name -> warn(name + " is not one of " + String.join(", ", known)));
    }

    private void warn(String text) {
        requireNonNull(spec).commandLine().getErr().println("tetra-ss: warning: " + text);
    }
}
