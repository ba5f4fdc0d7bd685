package tetra.ss.commands;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.operations.Monitor;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.operations.Trace;
import tetra.ss.api.operations.TraceMessage;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;

/** {@code ss:trace}. Each operator has one trace, which records in the background until it is shown. */
@Component(
        service = TraceCommands.class,
        immediate = true,
        property = {
            "osgi.command.scope=ss",
            "osgi.command.function=trace",
            Shell.USAGE + "=ss:trace [IDS]; starts recording what these identities send or hear, or everything",
            Shell.USAGE
                    + "=ss:trace show [fields]; what was recorded since it was last shown. fields adds each field's offset, width and meaning",
            Shell.USAGE
                    + "=ss:trace follow [fields] [SECONDS]; prints messages as they come, for 60 s or until it is interrupted",
            Shell.USAGE + "=ss:trace stop; ends the recording, as do ten minutes without show or follow"
        })
public final class TraceCommands {
    private static final int USUAL_SECONDS = 60;
    private static final String SECONDS = "[0-9]{1,6}";

    /** @param reported how many drops the operator has been told of */
    private record Running(Trace trace, AtomicLong reported) {}

    private final Map<Tsi, Running> byOperator = new ConcurrentHashMap<>();
    private final Monitor monitor;
    private final OperatorShell shell;

    @Activate
    public TraceCommands(@Reference Monitor monitor, @Reference OperatorShell shell) {
        this.monitor = monitor;
        this.shell = shell;
    }

    public String trace(String... words) throws InterruptedException {
        if (words.length == 0) {
            return start("everyone", List.of());
        }
        String[] rest = Arrays.copyOfRange(words, 1, words.length);
        return switch (words[0]) {
            case "show" -> show(style(rest));
            case "follow" -> follow(rest);
            case "stop" -> stop(rest);
            default -> {
                String identities = String.join(",", words).replaceAll("[,\\s]+", ",");
                if (!identities.matches("(?s)([0-9]|all).*")) {
                    throw new IllegalArgumentException(
                            Printable.excerpt(words[0]) + " is not an identity, nor one of show, follow, stop");
                }
                yield start(identities, shell.ranges(identities));
            }
        };
    }

    @Deactivate
    void stopAll() {
        byOperator.values().forEach(running -> running.trace().close());
    }

    private String start(String whom, List<IdentityRange> about) throws InterruptedException {
        Requester user = shell.user();
        Running earlier = byOperator.put(user.identity(), new Running(monitor.trace(user, about), new AtomicLong()));
        boolean wide = about.stream().mapToLong(range -> range.asList().size()).sum() > Trace.MAX_MEMBERS;
        return "tracing " + whom + (wide ? " and every group" : "") + "; read it with ss:trace show or ss:trace follow"
                + (earlier == null ? "" : discard(earlier));
    }

    private static String discard(Running running) throws InterruptedException {
        running.trace().close();
        int unread = running.trace().take(Duration.ZERO).size();
        return unread == 0 ? "" : "; unread messages discarded: " + unread;
    }

    private String show(Function<TraceMessage, String> style) throws InterruptedException {
        List<String> lines = take(running(), Duration.ZERO, style);
        return lines.isEmpty() ? "no messages" : String.join("\n", lines);
    }

    @SuppressWarnings("SystemOut") // Gogo and Karaf lead it to the session that runs the command
    private String follow(String[] words) {
        Function<TraceMessage, String> style =
                style(Stream.of(words).filter(word -> !word.matches(SECONDS)).toArray(String[]::new));
        int seconds = Stream.of(words)
                .filter(word -> word.matches(SECONDS))
                .mapToInt(Integer::parseInt)
                .findFirst()
                .orElse(USUAL_SECONDS);
        Running running = running();
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds);
        try {
            do {
                take(running, Duration.ofNanos(end - System.nanoTime()), style).forEach(System.out::println);
                System.out.flush();
            } while (running.trace().isOpen()
                    && end - System.nanoTime() > 0
                    && !Thread.currentThread().isInterrupted());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return running.trace().isOpen() ? "still recording; ss:trace stop ends it" : "";
    }

    private String stop(String[] words) throws InterruptedException {
        if (words.length > 0) {
            throw new IllegalArgumentException("ss:trace stop takes no more words");
        }
        Running running = running();
        byOperator.remove(shell.user().identity(), running);
        return "stopped" + discard(running);
    }

    private Running running() {
        Running running = byOperator.get(shell.user().identity());
        if (running == null) {
            throw new IllegalArgumentException(
                    "no trace is running, or an update of core has ended it; start one with ss:trace [IDS]");
        }
        return running;
    }

    private Function<TraceMessage, String> style(String[] words) {
        return shell.options(words, "fields").isEmpty() ? TraceText::brief : TraceText::full;
    }

    private static List<String> take(Running running, Duration wait, Function<TraceMessage, String> style)
            throws InterruptedException {
        List<String> lines =
                new ArrayList<>(running.trace().take(wait).stream().map(style).toList());
        long dropped = running.trace().dropped();
        long news = dropped - running.reported().getAndAccumulate(dropped, Math::max);
        if (news > 0) {
            lines.add(news + " messages were dropped; read sooner, or name fewer identities");
        }
        if (!running.trace().isOpen()) {
            lines.add("the trace has ended");
        }
        return lines;
    }
}
