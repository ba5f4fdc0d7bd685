package tetra.ss.bench;

import java.util.Map;

/** Benchmarks on one subject. */
interface Suite {
    /** Returns figures by name; a name is unique among all suites, and ends in its unit if it has one. */
    Map<String, Double> measure(boolean quick) throws Exception;
}
