package tetra.ss.cli.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.osgi.framework.BundleException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code tetra-ss demo}: a lab script that starts with no service installed, and checks what it shows. */
@Command(name = "demo", description = "A narrated tour on Apache Felix. It exits with 1 if anything is off.")
public final class DemoCommand implements Callable<Integer> {
    private static final List<String> CHAPTERS = List.of("tpi", "al", "dl", "as", "isi", "upgrade");

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this help.")
    boolean help;

    @Override
    public Integer call() throws IOException, BundleException, Gogo.Failure {
        // The tour breaks a service on purpose and shows what came of it; the stack traces would only bury that.
        System.setProperty("org.slf4j.simpleLogger.log.tetra.ss.core.registry.Slot", "off");
        Distribution shipped = Distribution.find();
        DemoProps props = new DemoProps(shipped);
        LabOptions bare =
                new LabOptions(Optional.empty(), shipped.services().keySet(), Map.of(), Optional.of(props.licence()));
        try (LabFramework lab = LabFramework.start(shipped, bare)) {
            ScriptRunner runner = new ScriptRunner(lab);
            for (Map.Entry<String, Path> service : shipped.services().entrySet()) {
                runner.define(service.getKey(), service.getValue().toUri().toString());
            }
            for (Map.Entry<String, String> prop : props.variables().entrySet()) {
                runner.define(prop.getKey(), prop.getValue());
            }
            for (String chapter : CHAPTERS) {
                try (InputStream tour =
                        requireNonNull(DemoCommand.class.getResourceAsStream("demo/" + chapter + ".gosh"))) {
                    if (runner.run(
                                    chapter,
                                    new BufferedReader(new InputStreamReader(tour, UTF_8)),
                                    ScriptRunner.Mode.TOUR)
                            != 0) {
                        return 1;
                    }
                }
            }
            lab.out().println("\nEvery check passed.");
            return 0;
        }
    }
}
