package tetra.ss.health;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tetra.ss.api.operations.Health;
import tetra.ss.api.operations.Health.Level;
import tetra.ss.api.operations.Health.Report;

/** Puts a stopped bundle before the many that wait for it, and gives each remedy for waiting once. */
final class CauseOrder {
    static final String WAITS_FOR_BUNDLE = "it waits for ";
    static final String WAITS_FOR_SWITCH = "the switch offers no ";
    static final String WAITS_FOR_SERVICE = "a part of it waits for ";

    /** A finding of {@link StartCheck}, and then its remedy. */
    private static final Pattern WAITING = Pattern.compile("(?<finding>(?:"
            + String.join("|", WAITS_FOR_BUNDLE, WAITS_FOR_SWITCH, WAITS_FOR_SERVICE) + ")(?<awaited>\\S+)\\.) .*");

    private enum Rank {
        AWAITED_CAUSE,
        CAUSE,
        /** Such as core, while the store is stopped. */
        AWAITED_AND_WAITING,
        WAITING,
        OK
    }

    private CauseOrder() {}

    static List<Report> of(List<Report> reports) {
        Set<String> awaited = new HashSet<>();
        reports.forEach(report -> waits(report).forEach(wait -> awaited.add(checkOf(wait))));
        Set<String> failing = new HashSet<>();
        reports.stream().filter(report -> report.level() != Level.OK).forEach(report -> failing.add(report.check()));

        List<Report> ordered = new ArrayList<>(reports);
        ordered.sort(Comparator.comparing((Report report) -> rank(report, awaited))
                .thenComparing(Report::level, Comparator.reverseOrder()));
        Set<String> said = new HashSet<>();
        ordered.replaceAll(report -> new Report(
                report.check(),
                report.level(),
                report.messages().stream()
                        .map(message -> withoutKnownRemedy(message, failing, said))
                        .toList()));
        return List.copyOf(ordered);
    }

    private static Rank rank(Report report, Set<String> awaited) {
        if (report.level() == Level.OK) {
            return Rank.OK;
        }
        boolean isAwaited = awaited.contains(report.check());
        if (waits(report).findAny().isPresent()) {
            return isAwaited ? Rank.AWAITED_AND_WAITING : Rank.WAITING;
        }
        return isAwaited ? Rank.AWAITED_CAUSE : Rank.CAUSE;
    }

    /** What is awaited says in its own check what to do, if it is installed. */
    private static String withoutKnownRemedy(String message, Set<String> failing, Set<String> said) {
        Matcher wait = WAITING.matcher(message);
        return wait.matches() && (failing.contains(checkOf(wait)) || !said.add(message))
                ? wait.group("finding")
                : message;
    }

    private static Stream<Matcher> waits(Report report) {
        return report.messages().stream().map(WAITING::matcher).filter(Matcher::matches);
    }

    private static String checkOf(Matcher wait) {
        return Health.TAG + " " + wait.group("awaited");
    }
}
