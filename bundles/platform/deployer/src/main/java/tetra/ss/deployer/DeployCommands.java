package tetra.ss.deployer;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.framework.BundleException;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.operations.Shell;
import tetra.ss.codec.text.Printable;
import tetra.ss.deployer.disk.Transition;

/** The deployer's {@code ss:} commands. */
@Component(
        service = DeployCommands.class,
        property = {
            "osgi.command.scope=ss",
            "osgi.command.function=deploy",
            "osgi.command.function=commit",
            "osgi.command.function=rollback",
            "osgi.command.function=undeploy",
            "osgi.command.function=history",
            Shell.USAGE
                    + "=ss:deploy \"JAR\"... [add BUNDLES] [dry-run] [one-way]; installs or upgrades bundles, and puts them on"
                    + " probation. In place of a jar, give a folder of jars, a kar, or a release's folder or tar.gz",
            Shell.USAGE + "=ss:commit BUNDLE|release; ends its probation now. BUNDLE is tetra.ss.tpi, or tpi for short",
            Shell.USAGE
                    + "=ss:rollback BUNDLE|release [dry-run] [one-way]; goes back one version, with the rest of its step",
            Shell.USAGE + "=ss:undeploy BUNDLE; removes it, and keeps its data",
            Shell.USAGE + "=ss:history [BUNDLE]; what was deployed, refused and rolled back, oldest first"
        })
public final class DeployCommands {
    private static final Map<String, Deployer.Option> OPTIONS = Map.of(
            "dry-run", Deployer.Option.DRY_RUN,
            "--dry-run", Deployer.Option.DRY_RUN,
            "one-way", Deployer.Option.ONE_WAY,
            "--one-way", Deployer.Option.ONE_WAY);

    private final Deployer deployer;

    @Activate
    public DeployCommands(@Reference DeployerComponent component) {
        deployer = component.deployer();
    }

    public String deploy(String jar, String... words) throws IOException, BundleException {
        List<Path> files = new ArrayList<>(List.of(pathOf(jar)));
        Set<String> added = new TreeSet<>();
        Set<Deployer.Option> options = new HashSet<>();
        boolean adding = false;
        for (String word : words) {
            if (OPTIONS.containsKey(word)) {
                options.add(OPTIONS.get(word));
            } else if (word.equals("add")) {
                adding = true;
            } else if (adding) {
                added.addAll(List.of(word.split(",", -1)));
            } else if (word.matches(".*[./\\\\].*") || Files.exists(Path.of(word))) {
                files.add(pathOf(word));
            } else {
                throw new IllegalArgumentException(
                        Printable.excerpt(word) + " is not one of add, dry-run, one-way, and is no file");
            }
        }
        if (adding && added.isEmpty()) {
            throw new IllegalArgumentException("add needs the names of bundles, such as: add as,dl");
        }
        return await(deployer.deploy(files, added, options));
    }

    public String commit(String bundle) throws IOException, BundleException {
        return deployer.commit(bundle);
    }

    public String rollback(String bundle, String... words) throws IOException, BundleException {
        return await(deployer.rollBack(bundle, options(words)));
    }

    public String undeploy(String bundle) throws IOException, BundleException {
        return deployer.undeploy(bundle);
    }

    public String history() throws IOException, BundleException {
        return show(deployer.history().stream());
    }

    public String history(String bundle) throws IOException, BundleException {
        return show(deployer.history().stream()
                .filter(past -> bundle.equals(Deployer.RELEASE) ? past.step() != 0 : past.isOf(bundle)));
    }

    /** The deployer's bundle may have been replaced by the time that this returns, so it loads no further class of ours. */
    static String await(CompletableFuture<String> answer) {
        try {
            return answer.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    private static Path pathOf(String word) {
        return word.startsWith("file:/") ? Path.of(URI.create(word)) : Path.of(word);
    }

    private static String show(Stream<Transition> events) {
        StringJoiner lines = new StringJoiner("\n").setEmptyValue("no history");
        events.forEach(event -> lines.add(event.at().truncatedTo(ChronoUnit.SECONDS) + " " + event.describe()
                + (event.step() == 0 ? "" : " (step " + event.step() + ")")
                + (event.person().isEmpty() ? "" : "; by " + event.person())));
        return lines.toString();
    }

    private static Set<Deployer.Option> options(String... words) {
        return Stream.of(words)
                .map(word -> Optional.ofNullable(OPTIONS.get(word))
                        .orElseThrow(() -> new IllegalArgumentException(
                                Printable.excerpt(word) + " is not one of dry-run, one-way")))
                .collect(Collectors.toSet());
    }
}
