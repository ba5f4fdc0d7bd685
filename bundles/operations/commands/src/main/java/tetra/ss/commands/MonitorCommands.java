package tetra.ss.commands;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.Predicate;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Session;
import tetra.ss.api.operations.CallInfo;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.PeerInfo;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;

/** {@code ss:calls}, {@code ss:listening} and {@code ss:peers}. Core decides what the operator is shown. */
@Component(
        service = MonitorCommands.class,
        property = {
            "osgi.command.scope=ss",
            "osgi.command.function=calls",
            "osgi.command.function=listening",
            "osgi.command.function=peers",
            Shell.USAGE
                    + "=ss:calls [IDS]; the first 1,000 connected calls, or those of these callers and called parties",
            Shell.USAGE + "=ss:listening; who is listening to those whom you may listen to",
            Shell.USAGE + "=ss:peers; the other networks, and whether the link to each is up, idle or down"
        })
public final class MonitorCommands {
    private static final int MAX_SHOWN = 1_000;

    private final Monitor monitor;
    private final OperatorShell shell;

    @Activate
    public MonitorCommands(@Reference Monitor monitor, @Reference OperatorShell shell) {
        this.monitor = monitor;
        this.shell = shell;
    }

    public String calls() {
        return calls(party -> true);
    }

    public String calls(String identities) {
        List<IdentityRange> ranges = shell.ranges(identities);
        return calls(party -> ranges.stream().anyMatch(range -> range.contains(party)));
    }

    public String listening() {
        return lines(shell.await(monitor.listening(shell.user())), this::describe, "no sessions that you may see");
    }

    public String peers() {
        return lines(monitor.peers(), this::describe, "no peers");
    }

    private String calls(Predicate<Tsi> wanted) {
        List<CallInfo> calls = shell.await(monitor.calls(shell.user())).stream()
                .filter(call -> wanted.test(call.caller()) || wanted.test(call.called()))
                .toList();
        return lines(calls, this::describe, "no calls");
    }

    private String describe(CallInfo call) {
        StringJoiner line = new StringJoiner(", ");
        line.add("call%s: %s to %s%s"
                .formatted(
                        call.id().isPresent() ? " " + call.id().getAsLong() : "",
                        shell.show(call.caller()),
                        call.group() ? "group " : "",
                        shell.show(call.called())));
        line.add(call.priority() == Call.EMERGENCY_PRIORITY ? "emergency" : "priority " + call.priority());
        if (call.mode() != CallMode.ORDINARY) {
            line.add(shell.words(call.mode()));
        }
        call.talker().ifPresent(talker -> line.add(shell.show(talker) + " talks"));
        call.sites()
                .ifPresent(sites -> line.add(sites.stream().map(String::valueOf).collect(joining(" ", "sites ", ""))));
        return line.toString();
    }

    private String describe(Session session) {
        Access access = session.access();
        return "call %d: %s hears %s, by %s, %s"
                .formatted(
                        session.call(),
                        shell.show(access.listener()),
                        shell.show(access.target()),
                        access.permission(),
                        shell.words(session.role()));
    }

    private String describe(PeerInfo peer) {
        return Printable.escape("peer " + peer.network() + " " + shell.words(peer.state()) + ", at " + peer.address()
                + (peer.detail().isEmpty() ? "" : ": " + peer.detail()));
    }

    private static <T> String lines(List<T> all, Function<T, String> describe, String ifNone) {
        String more = all.size() > MAX_SHOWN ? "\nand " + (all.size() - MAX_SHOWN) + " more" : "";
        return all.isEmpty()
                ? ifNone
                : all.stream().limit(MAX_SHOWN).map(describe).collect(joining("\n")) + more;
    }
}
