package tetra.ss.dl;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;
import tetra.ss.dl.api.DiscreetListening;
import tetra.ss.dl.api.MonitoredCall;
import tetra.ss.dl.api.Outcome;
import tetra.ss.dl.api.Watch;
import tetra.ss.dl.api.WatchResult;

/** The {@code dl:} shell commands. */
@Component(
        service = DlCommands.class,
        property = {
            "osgi.command.scope=dl",
            "osgi.command.function=activate",
            "osgi.command.function=deactivate",
            "osgi.command.function=interrogate",
            "osgi.command.function=calls",
            "osgi.command.function=answer",
            "osgi.command.function=monitor",
            "osgi.command.function=leave",
            "osgi.command.function=release",
            "osgi.command.function=intrude",
            "osgi.command.function=clear",
            Shell.USAGE
                    + "=dl:activate IDS [speech] [data] [group-only] [ask] [delay=SECONDS]; joins each call as it starts, unless ask or a delay is given",
            Shell.USAGE + "=dl:deactivate IDS [speech] [data]",
            Shell.USAGE + "=dl:interrogate IDS",
            Shell.USAGE + "=dl:calls; the calls that are open to you",
            Shell.USAGE + "=dl:answer CALL accept|no|never",
            Shell.USAGE + "=dl:monitor CALL; joins it, or joins it again",
            Shell.USAGE + "=dl:leave CALL; leaves it for now",
            Shell.USAGE + "=dl:release CALL; leaves it for good",
            Shell.USAGE + "=dl:intrude CALL",
            Shell.USAGE + "=dl:clear CALL; forced release, for everyone in it"
        })
public final class DlCommands {
    private static final Pattern DELAY = Pattern.compile("delay=(\\d{1,9})");

    private final DiscreetListening dl;
    private final Shell shell;

    @Activate
    public DlCommands(@Reference DiscreetListening dl, @Reference Shell shell) {
        this.dl = dl;
        this.shell = shell;
    }

    public String activate(String parties, String... words) {
        int delay = Stream.of(words)
                .map(DELAY::matcher)
                .filter(Matcher::matches)
                .mapToInt(found -> Integer.parseInt(found.group(1)))
                .findFirst()
                .orElse(0);
        Set<String> given = shell.options(
                Stream.of(words).filter(DELAY.asMatchPredicate().negate()).toArray(String[]::new),
                "speech",
                "data",
                "group-only",
                "ask");
        Watch watch = new Watch(
                traffic(given),
                given.contains("group-only") ? Watch.Calls.GROUP_ONLY : Watch.Calls.ALL,
                given.contains("ask") || delay > 0 ? Watch.Joining.ON_ACCEPTING : Watch.Joining.AT_ONCE,
                delay);
        return report(parties, asked -> dl.activate(shell.user(), asked, watch));
    }

    public String deactivate(String parties, String... words) {
        Set<Traffic> traffic = traffic(shell.options(words, "speech", "data"));
        return report(parties, asked -> dl.deactivate(shell.user(), asked, traffic));
    }

    public String interrogate(String parties) {
        return report(parties, asked -> dl.interrogate(shell.user(), asked));
    }

    public String calls() {
        List<MonitoredCall> calls = shell.await(dl.calls(shell.user()));
        return calls.isEmpty() ? "no calls" : calls.stream().map(this::describe).collect(joining("\n"));
    }

    public String answer(String call, String word) {
        shell.options(new String[] {word}, "accept", "no", "never");
        return onCall(
                call,
                (user, id) -> dl.answer(user, id, DiscreetListening.Answer.valueOf(word.toUpperCase(Locale.ROOT))));
    }

    public String monitor(String call) {
        return onCall(call, dl::monitor);
    }

    public String leave(String call) {
        return onCall(call, dl::leave);
    }

    public String release(String call) {
        return onCall(call, dl::release);
    }

    public String intrude(String call) {
        return onCall(call, dl::intrude);
    }

    public String clear(String call) {
        return onCall(call, dl::forceRelease);
    }

    private String onCall(String call, BiFunction<Requester, Long, CompletionStage<Outcome>> operation) {
        if (!call.matches("\\d{1,18}")) {
            throw new IllegalArgumentException(Printable.excerpt(call) + " is not a call's number; see dl:calls");
        }
        Outcome outcome = shell.await(operation.apply(shell.user(), Long.valueOf(call)));
        String line = "call " + call + ": " + shell.words(outcome);
        if (outcome != Outcome.DONE) {
            throw new IllegalArgumentException(line);
        }
        return line;
    }

    private String report(String parties, Function<List<Tsi>, CompletionStage<List<WatchResult>>> operation) {
        List<Tsi> asked = shell.identities(parties);
        return shell.report(
                asked, shell.await(operation.apply(asked)), result -> result.outcome() != Outcome.DONE, this::describe);
    }

    private String describe(WatchResult result) {
        if (result.outcome() != Outcome.DONE) {
            return shell.words(result.outcome());
        }
        return result.watch()
                .map(watch -> "watched for " + Watches.words(watch.traffic())
                        + (watch.calls() == Watch.Calls.GROUP_ONLY ? ", in group calls only" : "")
                        + ", joining " + shell.words(watch.joining())
                        + (watch.delaySeconds() > 0 ? " within " + watch.delaySeconds() + " s" : ""))
                .orElse("not watched");
    }

    private String describe(MonitoredCall open) {
        return "call " + open.id() + ": " + shell.show(open.call().caller().identity()) + " to "
                + shell.show(open.call().called().identity()) + ", watching " + shell.show(open.watched())
                + (open.hearing() ? ", hearing" : ", not hearing");
    }

    private static Set<Traffic> traffic(Set<String> given) {
        if (given.contains("speech") == given.contains("data")) {
            return Set.of(Traffic.values());
        }
        return Set.of(given.contains("speech") ? Traffic.SPEECH : Traffic.DATA);
    }
}
