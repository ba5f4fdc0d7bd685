package tetra.ss.health;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.operations.CheckFailedException;
import tetra.ss.api.operations.Health;
import tetra.ss.api.operations.Shell;
import tetra.ss.codec.text.Printable;

/** {@code ss:health}. It needs neither core nor the switch, since it must work when they do not. */
@Component(
        service = HealthCommands.class,
        property = {
            "osgi.command.scope=ss",
            "osgi.command.function=health",
            Shell.USAGE
                    + "=ss:health [NAME]; runs every health check, or one such as tpi, and says what to do about those that are not OK"
        })
public final class HealthCommands {
    private final Health health;

    @Activate
    public HealthCommands(@Reference Health health) {
        this.health = health;
    }

    public String health() {
        List<Health.Report> reports = health.causesFirst();
        long notOk = reports.stream()
                .filter(report -> report.level() != Health.Level.OK)
                .count();
        String summary = notOk == 0 ? "all checks are OK" : notOk + " of " + reports.size() + " checks need attention";
        return unlessCritical(
                reports,
                Stream.concat(reports.stream().map(HealthCommands::describe), Stream.of(summary))
                        .collect(joining("\n")));
    }

    public String health(String name) {
        List<Health.Report> reports = health.check();
        return reports.stream()
                .filter(report -> shortName(report).equalsIgnoreCase(name)
                        || report.check().equalsIgnoreCase(name))
                .findFirst()
                .map(report -> unlessCritical(List.of(report), describe(report)))
                .orElseThrow(() -> new IllegalArgumentException(Printable.excerpt(name) + " is not one of "
                        + Printable.escape(
                                reports.stream().map(HealthCommands::shortName).collect(joining(", ")))));
    }

    private static String unlessCritical(List<Health.Report> reports, String result) {
        String critical = reports.stream()
                .filter(report -> report.level().compareTo(Health.Level.CRITICAL) >= 0)
                .map(HealthCommands::shortName)
                .collect(joining(", "));
        if (!critical.isEmpty()) {
            throw new CheckFailedException(result, "critical: " + Printable.escape(critical));
        }
        return result;
    }

    private static String describe(Health.Report report) {
        String between = report.level() == Health.Level.OK ? "; " : "\n    ";
        return Printable.escape(shortName(report) + " " + report.level())
                + (report.level() == Health.Level.OK ? ": " : between)
                + report.messages().stream().map(Printable::escape).collect(joining(between));
    }

    private static String shortName(Health.Report report) {
        return report.check().replaceFirst("^" + Health.TAG + " ", "");
    }
}
