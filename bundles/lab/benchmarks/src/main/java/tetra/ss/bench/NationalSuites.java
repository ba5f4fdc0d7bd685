package tetra.ss.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import tetra.ss.bench.national.CallPath;
import tetra.ss.bench.national.Heap;
import tetra.ss.bench.national.Installed;
import tetra.ss.bench.national.Limits;
import tetra.ss.bench.national.Population;
import tetra.ss.bench.national.Upgrades;
import tetra.ss.bench.national.Writers;

/** The suites that run in real Felix. */
final class NationalSuites {
    private NationalSuites() {}

    static Map<String, Double> calls(boolean quick) throws IOException, InterruptedException {
        try (Forks forks = new Forks(Forks.SERIAL)) {
            Path many = forks.folder("many");
            Path few = FilledFolders.copyFor(forks, Installed.FIRST_FOUR);
            Map<String, Double> figures = forks.run(Population.class, many, CallPath.MANY, Installed.FIRST_FOUR);
            figures.putAll(forks.run(CallPath.class, many, few, quick ? 5 : 30));
            figures.putAll(forks.run(Heap.class, many));
            return figures;
        }
    }

    static Map<String, Double> limits(boolean quick) throws IOException, InterruptedException {
        try (Forks forks = new Forks(Forks.SMALL)) {
            return forks.run(Limits.class, forks.folder("data"), quick ? "fill|connect|upgrade|revoke" : ".*");
        }
    }

    static Map<String, Double> writes(boolean quick) throws IOException, InterruptedException {
        try (Forks forks = new Forks(Forks.SERIAL)) {
            return forks.run(Writers.class, forks.folder("data"), quick ? 5 : 31);
        }
    }

    static Map<String, Double> upgrades(boolean quick) throws IOException, InterruptedException {
        try (Forks forks = new Forks(Forks.G1)) {
            Path data = FilledFolders.copyFor(forks, Installed.ALL);
            return forks.run(Upgrades.class, data, quick ? 15 : 200, quick ? 50 : 1_000);
        }
    }
}
