package tetra.ss.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code tetra-ss bench}. Progress goes to standard error, and the figures to standard output. */
@Command(name = "tetra-ss bench", description = "Runs the benchmarks.")
public final class Bench implements Callable<Integer> {
    private static final SortedMap<String, Suite> SUITES = new TreeMap<>(Map.ofEntries(
            Map.entry("areas", new AreaSelectionSuite()),
            Map.entry("audit", new AuditSuite()),
            Map.entry("calls", NationalSuites::calls),
            Map.entry("codec", new CodecSuite()),
            Map.entry("groups", new GroupSuite()),
            Map.entry("limits", NationalSuites::limits),
            Map.entry("services", CallCostSuite.allServicesAgainstFour()),
            Map.entry("sip", new SipSuite()),
            Map.entry("upgrades", NationalSuites::upgrades),
            Map.entry("writes", NationalSuites::writes)));

    @Option(names = "--only", split = ",", paramLabel = "SUITE", description = "Runs these suites alone.")
    List<String> only = new ArrayList<>();

    @Option(
            names = "--against",
            paramLabel = "FOLDER",
            description = "Only compares the cost of call set-up with that of another release's distribution.")
    @Nullable
    Path against;

    @Option(names = "--quick", description = "Takes fewer and shorter samples, and leaves out the suite groups.")
    boolean quick;

    @Option(names = "--json", description = "Prints one JSON object.")
    boolean json;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this help.")
    boolean help;

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Bench()).execute(arguments));
    }

    @Override
    public Integer call() throws Exception {
        if (!SUITES.keySet().containsAll(only)) {
            System.err.println("The suites are " + String.join(", ", SUITES.keySet()));
            return CommandLine.ExitCode.USAGE;
        }
        Map<String, Double> figures = new LinkedHashMap<>();
        if (against != null) {
            figures.putAll(
                    CallCostSuite.againstRelease(against.toAbsolutePath()).measure(quick));
        }
        for (Map.Entry<String, Suite> suite : SUITES.entrySet()) {
            boolean byDefault = only.isEmpty()
                    && against == null
                    && !(quick && suite.getKey().equals("groups"));
            if (byDefault || only.contains(suite.getKey())) {
                figures.putAll(suite.getValue().measure(quick));
            }
        }
        if (json) {
            System.out.println(new ObjectMapper().writeValueAsString(figures));
        } else {
            figures.forEach((name, value) -> System.out.printf(Locale.ROOT, "%-48s %12.3f%n", name, value));
        }
        return 0;
    }
}
