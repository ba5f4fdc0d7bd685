package tetra.ss.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import tetra.ss.bench.national.CallTurns;
import tetra.ss.bench.national.Installed;

/**
 * The cost of call set-up on one side against another's. Each runs in a JVM of its own, and the two take turns, so that
 * whatever else the machine does falls on both alike.
 */
record CallCostSuite(String figure, Side measured, Side reference) implements Suite {
    private static final int WARM_UP_TURNS = 40;

    /** @param home the distribution whose bundles and contracts are to run */
    record Side(Path home, Installed services) {}

    static Suite againstRelease(Path home) {
        return new CallCostSuite(
                "callPathCostVersusOtherRelease",
                new Side(Forks.HOME, Installed.FIRST_FOUR),
                new Side(home, Installed.FIRST_FOUR));
    }

    static Suite allServicesAgainstFour() {
        return new CallCostSuite(
                "callPathCostAllServicesVersusFour",
                new Side(Forks.HOME, Installed.ALL),
                new Side(Forks.HOME, Installed.FIRST_FOUR));
    }

    @Override
    public Map<String, Double> measure(boolean quick) throws IOException, InterruptedException {
        // One JVM's compiler makes luckier choices than another's, so several pairs are started.
        double[] ratios = new double[quick ? 1 : 5];
        for (int pair = 0; pair < ratios.length; pair++) {
            ratios[pair] = compare(quick ? 20 : 60);
        }
        Arrays.sort(ratios);
        return new TreeMap<>(Map.of(
                figure,
                ratios[ratios.length / 2],
                figure + "Lowest",
                ratios[0],
                figure + "Highest",
                ratios[ratios.length - 1]));
    }

    /** Sums, because a collection falls in only a few of the turns. */
    private double compare(int turns) throws IOException, InterruptedException {
        try (Forks ours = new Forks(Forks.SERIAL, measured.home());
                Forks theirs = new Forks(Forks.SERIAL, reference.home())) {
            List<Process> sides = List.of(start(ours, measured), start(theirs, reference));
            double[] micros = new double[2];
            for (int turn = -WARM_UP_TURNS; turn < turns; turn++) {
                for (int side = 0; side < 2; side++) {
                    double cost = takeTurn(sides.get(side));
                    micros[side] += turn < 0 ? 0 : cost;
                }
            }
            for (Process side : sides) {
                side.outputWriter(UTF_8).close();
                if (side.waitFor() != 0) {
                    throw new IllegalStateException("one side's calls failed with status " + side.exitValue());
                }
            }
            return micros[0] / micros[1];
        }
    }

    private static Process start(Forks forks, Side side) throws IOException, InterruptedException {
        Path data = FilledFolders.copyFor(forks, side.services());
        return forks.start(CallTurns.class, data, side.services());
    }

    private static double takeTurn(Process side) throws IOException {
        side.outputWriter(UTF_8).append('\n').flush();
        String line;
        while ((line = side.inputReader(UTF_8).readLine()) != null) {
            if (line.startsWith("cpuMicros=")) {
                return Double.parseDouble(line.substring(line.indexOf('=') + 1));
            }
        }
        throw new IllegalStateException("one side's JVM has ended");
    }
}
