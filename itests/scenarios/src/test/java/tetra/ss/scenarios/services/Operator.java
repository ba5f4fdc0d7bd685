package tetra.ss.scenarios.services;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tetra.ss.api.operations.Command;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.kit.KitService;
import tetra.ss.rig.Rig;

/** Installs services into a rig, and runs their shell commands. No word of a command may hold a space. */
public final class Operator {
    private final Rig rig;
    private final Map<String, Command> commands = new HashMap<>();

    public Operator(Rig rig) {
        this.rig = rig;
    }

    public KitService install(Service service) {
        KitService installed = rig.install(service.on(rig));
        installed.commands().forEach(command -> commands.put(command.scope() + ":" + command.name(), command));
        return installed;
    }

    /** Runs a command as 9001. */
    public String run(String line) {
        return runAs(9001, line);
    }

    /** Throws an {@link IllegalArgumentException} if the command fails for any party. */
    public String runAs(int user, String line) {
        List<String> words = List.of(line.split(" +"));
        return Objects.requireNonNull(commands.get(words.get(0)), line)
                .handler()
                .run(new PlainShell(Rig.user(user)), words.subList(1, words.size()));
    }

    /** Runs a command of a service that is in no rig, as 9001. */
    public static String run(KitService service, String line) {
        List<String> words = List.of(line.split(" +"));
        return service.commands().stream()
                .filter(command -> words.get(0).endsWith(":" + command.name()))
                .findAny()
                .orElseThrow()
                .handler()
                .run(new PlainShell(Rig.DISPATCHER), words.subList(1, words.size()));
    }

    private record PlainShell(Requester user) implements Shell {
        @Override
        public Tsi identity(String text) {
            return Tsi.parse(text, Rig.HOME);
        }

        @Override
        public List<Tsi> identities(String text) {
            return Stream.of(text.split(",")).map(this::identity).toList();
        }

        @Override
        public String show(Tsi identity) {
            return Integer.toString(identity.ssi());
        }

        @Override
        public Set<String> options(String[] given, String... allowed) {
            assertThat(given).isSubsetOf(allowed);
            return Set.of(given);
        }

        @Override
        public String words(Enum<?> constant) {
            return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }

        @Override
        public <R> String report(List<Tsi> asked, List<R> results, Predicate<R> failed, Function<R, String> describe) {
            String lines = results.stream().map(describe).collect(Collectors.joining("\n"));
            if (results.stream().anyMatch(failed)) {
                throw new IllegalArgumentException(asked + ": " + lines);
            }
            return lines;
        }

        @Override
        public <T> T await(CompletionStage<T> result) {
            return Rig.await(result);
        }
    }
}
