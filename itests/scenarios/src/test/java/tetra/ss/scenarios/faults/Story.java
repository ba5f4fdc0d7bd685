package tetra.ss.scenarios.faults;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import tetra.ss.lab.call.Audience;

/** The state of one {@link Interleaving}: what can happen, what has happened, and what is still to be awaited. */
final class Story {
    private static final int LINES_TOLD = 40;

    final World world;
    final Random dice;
    final Map<String, Integer> tally;
    final List<Runnable> answersToAwait = new ArrayList<>();

    /** Each action is there as often as its weight says. */
    final List<Runnable> actions = new ArrayList<>();

    /** As they were when the switch was last quiet. */
    List<Audience> calls = List.of();

    private final List<String> lines = new ArrayList<>(List.of("at first:"));

    Story(World world, long seed, Map<String, Integer> tally) {
        this.world = world;
        this.tally = tally;
        dice = new Random(seed);
    }

    void offer(int weight, String name, Runnable action) {
        actions.addAll(Collections.nCopies(weight, () -> {
            addLine(name + ":");
            tally.merge("(" + name + ")", 1, Integer::sum);
            action.run();
        }));
    }

    void addLine(String line) {
        lines.add(line);
    }

    void continueLine(Object words) {
        lines.set(lines.size() - 1, lines.get(lines.size() - 1) + " " + words);
    }

    String lastLines() {
        return String.join("\n", lines.subList(Math.max(0, lines.size() - LINES_TOLD), lines.size()));
    }
}
