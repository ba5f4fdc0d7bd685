package tetra.ss.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tetra.ss.api.operations.Command;
import tetra.ss.commands.shell.ResultsException;
import tetra.ss.kit.KitService;

/** Each service's commands take any words, or refuse them in words. */
class CommandFuzzTest extends SwitchFuzz {
    private static final Map<String, String> EXAMPLES = Map.of(
            "IDS", "1001..1002",
            "ID", "1003",
            "GROUP", "2500",
            "AREA", "line 100 52 13 53 14",
            "TO", "901-1-1004",
            "DISPATCHER", "9001",
            "SECOND", "9002",
            "LISTENER", "9002",
            "USER", "1002",
            "CALLED", "2001");

    @Override
    protected List<Parser> parsers() {
        return running.services.stream().map(this::commandsOf).toList();
    }

    /** Commands that name a file are left out, since the fuzzer must not choose where to read or write. */
    private Parser commandsOf(KitService service) {
        String scope = service.service() + ":";
        List<String> usages = service.commands().stream()
                .map(Command::usage)
                .filter(usage -> !usage.contains("FILE"))
                .toList();
        Set<String> names = usages.stream().map(CommandFuzzTest::firstWord).collect(Collectors.toSet());
        String[] seeds = Stream.concat(
                        FullSwitch.DEFINITIONS.stream().filter(line -> line.startsWith(scope)),
                        usages.stream().map(CommandFuzzTest::example))
                .toArray(String[]::new);
        return new Parser(scope, utf8(seeds), input -> {
            String line = new String(input, UTF_8);
            if (!names.contains(firstWord(line))) {
                return false;
            }
            try {
                running.run(line);
            } catch (ResultsException wasRead) {
                assertLinesFitToShow(wasRead);
            } finally {
                running.endCalls();
            }
            return true;
        });
    }

    private static String firstWord(String line) {
        return line.split(" ", 2)[0];
    }

    private static String example(String usage) {
        return Pattern.compile("[A-Z]+")
                .matcher(usage.replaceAll("[\\[\\]\"]|\\.\\.\\.|\\|[a-z-]+", ""))
                .replaceAll(placeholder -> EXAMPLES.getOrDefault(placeholder.group(), "1"));
    }
}
