package tetra.ss.provisioning.subscriber;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.host.Directory;
import tetra.ss.api.operations.Command;
import tetra.ss.api.operations.CommandSource;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.provisioning.Subscribers;
import tetra.ss.api.provisioning.Subscribers.Setting;
import tetra.ss.api.provisioning.Subscribers.Subscriber;
import tetra.ss.api.provisioning.Subscribers.Watch;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;

/** The commands about one user or group, and the list of watches. */
@Component(service = CommandSource.class)
public final class SubscriberCommands implements CommandSource {
    private static final String SHOW = "ss:show ID";
    private static final String FORGET = "ss:forget ID [dry-run]";
    private static final String WATCHES = "ss:watches [TARGETS]";

    private final Subscribers subscribers;

    @Activate
    public SubscriberCommands(@Reference Subscribers subscribers) {
        this.subscribers = subscribers;
    }

    @Override
    public List<Command> commands() {
        return List.of(
                Command.counting(SHOW, "what every service holds for a user or group", this::show),
                Command.counting(FORGET, "removes what ss:show lists, and revokes their grants", this::forget),
                new Command(WATCHES, "who is watched, and by whom; for auditors", this::watches));
    }

    private String show(Shell shell, List<String> words) {
        Subscriber found = subscribers.show(shell.user(), shell.identity(words.get(0)));
        String kind = found.kind() == Directory.Kind.UNKNOWN ? "unknown to the switch" : shell.words(found.kind());
        return lines(shell, shell.show(found.identity()) + ": " + kind, found);
    }

    private String forget(Shell shell, List<String> words) {
        Tsi party = shell.identity(words.get(0));
        boolean dryRun = !shell.options(words.stream().skip(1).toArray(String[]::new), "dry-run")
                .isEmpty();
        Subscriber removed = subscribers.forget(shell.user(), party, dryRun);
        return lines(shell, (dryRun ? "dry run: would forget " : "forgot ") + shell.show(party), removed);
    }

    private String watches(Shell shell, List<String> words) {
        if (words.size() > 1) {
            throw Command.wrongUsage(WATCHES);
        }
        Optional<IdentityRange> targets = words.stream()
                .findFirst()
                .map(text -> IdentityRange.parse(text, shell.user().identity().mni()));
        List<Watch> watches = subscribers.watches(shell.user(), targets);
        return watches.isEmpty()
                ? "no watches"
                : watches.stream().map(watch -> line(shell, watch)).collect(joining("\n"));
    }

    private static String lines(Shell shell, String heading, Subscriber found) {
        List<String> lines = new ArrayList<>();
        found.settings().forEach(setting -> lines.add(line(shell, found.identity(), setting)));
        found.watches().forEach(watch -> lines.add(line(shell, watch)));
        found.grants().forEach(grant -> lines.add(line(grant)));
        if (lines.isEmpty()) {
            lines.add("nothing found");
        }
        lines.addAll(found.notes());
        return lines.stream().map(Printable::escape).collect(joining("\n  ", heading + "\n  ", ""));
    }

    private static String line(Shell shell, Tsi party, Setting setting) {
        return setting.service() + " " + setting.kind()
                + (setting.owner().equals(party) ? "" : " of " + shell.show(setting.owner()))
                + (setting.text().isEmpty() ? "" : ": " + setting.text());
    }

    private static String line(Shell shell, Watch watch) {
        return watch.service() + " watch on " + shell.show(watch.target()) + ": monitor " + shell.show(watch.monitor())
                + (watch.setBy().equals(watch.monitor()) ? "" : ", set by " + shell.show(watch.setBy()))
                + ", " + watch.text();
    }

    private static String line(Grant grant) {
        return "grant " + grant.id() + ": " + grant.permission() + " over " + grant.over()
                + grant.until().map(end -> " until " + end).orElse("");
    }
}
