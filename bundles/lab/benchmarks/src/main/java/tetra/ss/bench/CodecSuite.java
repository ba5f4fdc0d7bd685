package tetra.ss.bench;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.runner.RunnerException;

/** The median iteration of each method of {@link CodecBenchmark}. */
final class CodecSuite implements Suite {
    @Override
    public Map<String, Double> measure(boolean quick) throws RunnerException {
        Jmh jmh = new Jmh(quick);
        Map<String, Double> figures = new LinkedHashMap<>();
        for (String pdu : List.of("dSetup", "uSetup", "dFacility")) {
            for (String method : List.of(pdu + "Decode", pdu + "Encode")) {
                double[] micros = jmh.iterations(CodecBenchmark.class, method).stream()
                        .mapToDouble(iteration -> iteration.getPrimaryResult().getScore())
                        .sorted()
                        .toArray();
                figures.put(method + "Nanos", micros[micros.length / 2] * 1_000);
            }
        }
        return figures;
    }
}
