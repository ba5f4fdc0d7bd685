package tetra.ss.deployer;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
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
                    + "=ss:deploy \"JAR\" [dry-run] [one-way]; installs or upgrades a bundle, and puts it on probation",
            Shell.USAGE + "=ss:commit BUNDLE; ends its probation now. BUNDLE is tetra.ss.tpi, or tpi for short",
            Shell.USAGE + "=ss:rollback BUNDLE [dry-run] [one-way]; goes back one version",
            Shell.USAGE + "=ss:undeploy BUNDLE; removes it, and keeps its data",
            Shell.USAGE + "=ss:history [BUNDLE]; what was deployed, refused and rolled back, oldest first"
        })
public final class DeployCommands {
    private final Deployer deployer;

    @Activate
    public DeployCommands(@Reference DeployerComponent component) {
        deployer = component.deployer();
    }

    public String deploy(String jar, String... words) throws IOException, BundleException {
        return deployer.deploy(jar.startsWith("file:/") ? Path.of(URI.create(jar)) : Path.of(jar), options(words));
    }

    public String commit(String bundle) throws IOException, BundleException {
        return deployer.commit(bundle);
    }

    public String rollback(String bundle, String... words) throws IOException, BundleException {
        return deployer.rollBack(bundle, options(words));
    }

    public String undeploy(String bundle) throws IOException, BundleException {
        return deployer.undeploy(bundle);
    }

    public String history() throws IOException, BundleException {
        return show(deployer.history().stream());
    }

    public String history(String bundle) throws IOException, BundleException {
        return show(deployer.history().stream()
                .filter(past -> List.of(bundle, "tetra.ss." + bundle).contains(past.name())));
    }

    private static String show(Stream<Transition> events) {
        StringJoiner lines = new StringJoiner("\n").setEmptyValue("no history");
        events.forEach(event -> lines.add(event.at().truncatedTo(ChronoUnit.SECONDS) + " " + event.describe()));
        return lines.toString();
    }

    private static Set<Deployer.Option> options(String... words) {
        return Stream.of(words)
                .map(word -> switch (word) {
                    case "dry-run", "--dry-run" -> Deployer.Option.DRY_RUN;
                    case "one-way", "--one-way" -> Deployer.Option.ONE_WAY;
                    default ->
                        throw new IllegalArgumentException(Printable.excerpt(word) + " is not one of dry-run, one-way");
                })
                .collect(Collectors.toSet());
    }
}
