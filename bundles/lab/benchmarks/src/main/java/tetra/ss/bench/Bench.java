package tetra.ss.bench;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.openjdk.jmh.runner.RunnerException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code tetra-ss bench}. Progress goes to standard error, and the figures to standard output. */
@Command(name = "tetra-ss bench", description = "Runs the benchmarks.")
public final class Bench implements Callable<Integer> {
    private static final List<Suite> SUITES = List.of(new AreaSelectionSuite());

    @Option(names = "--quick", description = "Takes fewer and shorter samples.")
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
    public Integer call() throws RunnerException, JsonProcessingException {
        Map<String, Double> figures = new LinkedHashMap<>();
        for (Suite suite : SUITES) {
            figures.putAll(suite.measure(new Jmh(quick)));
        }
        if (json) {
            System.out.println(new ObjectMapper().writeValueAsString(figures));
        } else {
            figures.forEach((name, value) -> System.out.printf(Locale.ROOT, "%-48s %12.3f%n", name, value));
        }
        return 0;
    }
}
