package tetra.ss.cli.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.net.URL;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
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
    private static final String SERVICE_CHAPTER = "META-INF/tetra-ss/demo.gosh";

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this help.")
    boolean help;

    @Override
    public Integer call() throws IOException, BundleException, Gogo.Failure {
        // The tour breaks a service on purpose and shows what came of it; the stack traces would only bury that.
        System.setProperty("org.slf4j.simpleLogger.log.tetra.ss.core.registry.FaultLog", "off");
        Distribution shipped = Distribution.find();
        DemoFiles files = new DemoFiles(shipped);
        LabOptions bare = new LabOptions(
                Optional.empty(), shipped.services().keySet(), Map.of(), false, Optional.of(files.licence()));
        try (LabFramework lab = LabFramework.start(shipped, bare, LabApi.frameworkProperties())) {
            ScriptRunner runner = new ScriptRunner(lab);
            new LabApi(0, new HashMap<>()).start(lab);
            for (Map.Entry<String, Path> service : shipped.services().entrySet()) {
                runner.define(service.getKey(), service.getValue().toUri().toString());
            }
            for (Map.Entry<String, String> file : files.variables().entrySet()) {
                runner.define(file.getKey(), file.getValue());
            }
            for (String chapter : chapters()) {
                String title = chapter.lines().findFirst().orElse("").replaceFirst(".*: ", "");
                if (runner.run(title, new BufferedReader(new StringReader(chapter)), ScriptRunner.Mode.TOUR) != 0) {
                    return 1;
                }
            }
            lab.out().println("\nEvery check passed.");
            return 0;
        }
    }

    /** Each begins with a line such as {@code # Chapter 80: isi}, whose two digits give its place. */
    private static List<String> chapters() throws IOException {
        List<URL> files = Collections.list(DemoCommand.class.getClassLoader().getResources(SERVICE_CHAPTER));
        files.add(requireNonNull(DemoCommand.class.getResource("demo/isi.gosh")));
        files.add(requireNonNull(DemoCommand.class.getResource("demo/remote.gosh")));
        files.add(requireNonNull(DemoCommand.class.getResource("demo/upgrade.gosh")));
        List<String> chapters = new ArrayList<>();
        for (URL file : files) {
            try (InputStream in = file.openStream()) {
                chapters.add(new String(in.readAllBytes(), UTF_8));
            }
        }
        Collections.sort(chapters);
        return chapters;
    }
}
