package tetra.ss.bench;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.RunnerException;

/** Turns the iterations of {@link AreaSelectionBenchmark} into medians and ratios. */
final class AreaSelectionSuite implements Suite {
    @Override
    public Map<String, Double> measure(boolean quick) throws RunnerException {
        Jmh jmh = new Jmh(quick);
        Map<String, Double> figures = new LinkedHashMap<>();
        compare("asSetUp", jmh.iterations(AreaSelectionBenchmark.class, "setUp"), figures);
        compare("asDecision", jmh.iterations(AreaSelectionBenchmark.class, "decision"), figures);
        List<IterationResult> imports = jmh.iterations(AreaSelectionBenchmark.class, "importPolygon");
        figures.put(
                "asImportPolygonMillis",
                median(sorted(imports, result -> result.getPrimaryResult().getScore())) / 1_000);
        return figures;
    }

    private static void compare(String name, List<IterationResult> results, Map<String, Double> figures) {
        figures.put(name + "PolygonMicros", median(sorted(results, result -> micros(result, "polygonNanos"))));
        figures.put(name + "ListMicros", median(sorted(results, result -> micros(result, "listNanos"))));
        double[] ratios = sorted(results, result -> micros(result, "polygonNanos") / micros(result, "listNanos"));
        figures.put(name + "PolygonVersusList", median(ratios));
        figures.put(name + "PolygonVersusListLowest", ratios[0]);
        figures.put(name + "PolygonVersusListHighest", ratios[ratios.length - 1]);
    }

    private static double micros(IterationResult result, String counter) {
        return count(result, counter) / count(result, "calls") / 1_000;
    }

    private static double count(IterationResult result, String counter) {
        return requireNonNull(result.getSecondaryResults().get(counter), counter)
                .getScore();
    }

    private static double[] sorted(List<IterationResult> results, ToDoubleFunction<IterationResult> figure) {
        return results.stream().mapToDouble(figure).sorted().toArray();
    }

    private static double median(double[] sorted) {
        return sorted[sorted.length / 2];
    }
}
