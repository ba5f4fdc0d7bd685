package tetra.ss.cli.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleException;
import picocli.CommandLine;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import tetra.ss.lab.network.NetworkFile;
import tetra.ss.lab.network.TextFile;

/** {@code tetra-ss lab}. */
@Command(name = "lab", description = "Starts the lab network with a Gogo shell, or runs a Gogo script in it.")
public final class LabCommand implements Callable<Integer> {
    @Spec
    @Nullable
    CommandSpec spec;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this help.")
    boolean help;

    @Parameters(
            arity = "0..1",
            paramLabel = "SCRIPT",
            description = "The first command that fails ends it with status 1.")
    @Nullable
    Path script;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Keeps the store, settings and installed bundles there.")
    @Nullable
    Path data;

    @Option(names = "--network", paramLabel = "FILE", description = "Reads the network from this file.")
    @Nullable
    Path network;

    @Option(names = "--without", split = ",", paramLabel = "SERVICE", description = "Leaves these services out.")
    Set<String> without = new TreeSet<>();

    @Option(names = "--set", paramLabel = "BUNDLE.SETTING=VALUE", description = "Overrides a setting; repeatable.")
    Map<String, String> settings = new LinkedHashMap<>();

    @Option(names = "--production", description = "Uses the shipped defaults in place of the lab's lenient settings.")
    boolean production;

    @Option(names = "--junit", paramLabel = "FILE", description = "Writes the script's test cases there as JUnit XML.")
    @Nullable
    Path junit;

    @Option(
            names = "--api-port",
            paramLabel = "PORT",
            description = "Serves the remote API on loopback, with a new token; 0 takes any free port.")
    @Nullable
    Integer apiPort;

    @ArgGroup(exclusive = false)
    @Nullable
    LicenceOptions licence;

    @ArgGroup(exclusive = false)
    @Nullable
    ConsoleOptions console;

    /** Given together, or not at all. */
    static final class LicenceOptions {
        @Option(
                names = "--licence",
                required = true,
                paramLabel = "FILE",
                description = "Uses this licence in place of the lab's own.")
        Path file = Path.of("");

        @Option(
                names = "--trust",
                required = true,
                paramLabel = "PUBLIC_KEY",
                description = "The public key of its signer.")
        Path trust = Path.of("");
    }

    @Override
    public Integer call() throws IOException, BundleException {
        if (junit == null) {
            return run(new TestCases());
        }
        if (script == null) {
            throw new CommandLine.ParameterException(requireNonNull(spec).commandLine(), "--junit needs a SCRIPT");
        }
        return new JUnitReport(junit, script).around(this::run);
    }

    private int run(TestCases cases) throws IOException, BundleException {
        Reader statements =
                script == null ? new InputStreamReader(System.in, UTF_8) : new StringReader(TextFile.read(script));
        if (network != null) {
            settings.put("lab.network", network.toAbsolutePath().toString());
        }
        // Read here first, so that a mistake in it is reported plainly.
        Optional.ofNullable(settings.get("lab.network"))
                .filter(file -> !file.isEmpty())
                .map(Path::of)
                .ifPresent(NetworkFile::read);
        LabApi api = apiPort == null ? null : new LabApi(apiPort, settings);
        LabOptions options = new LabOptions(
                Optional.ofNullable(data),
                without,
                settings,
                production,
                Optional.ofNullable(licence).map(given -> new LabLicensing.Given(given.file, given.trust)));
        LabConsole web = console == null ? null : new LabConsole(console);
        Map<String, String> properties = new HashMap<>(LabApi.frameworkProperties());
        properties.putAll(web == null ? Map.of() : web.frameworkProperties());
        try (LabFramework lab = LabFramework.start(Distribution.find(), options, properties)) {
            if (web != null) {
                web.start(lab.context(), lab.out());
            }
            ScriptRunner runner = new ScriptRunner(lab, cases);
            if (api != null) {
                String token = api.start(lab);
                lab.out().println("api " + api.url() + "\ntoken " + token);
            }
            return runner.run(
                    String.valueOf(script),
                    new BufferedReader(statements),
                    script == null ? ScriptRunner.Mode.SHELL : ScriptRunner.Mode.SCRIPT);
        } catch (WrongUsage e) {
            throw new CommandLine.ParameterException(requireNonNull(spec).commandLine(), e.getMessage());
        }
    }
}
