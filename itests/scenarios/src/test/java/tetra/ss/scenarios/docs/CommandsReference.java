package tetra.ss.scenarios.docs;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.tree.NewClassTree;
import java.lang.reflect.Constructor;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import tetra.ss.api.operations.Command;
import tetra.ss.api.operations.CommandSource;
import tetra.ss.api.operations.Shell;
import tetra.ss.api.service.ServiceRuntime;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;

/** The tables of shell commands, from the usage lines that {@code ss:help} prints. */
record CommandsReference(Sources sources, List<String> services, Rig rig) {
    private static final String KEY = "Shell.USAGE";
    private static final List<String> KEYS = List.of(KEY, '"' + Shell.USAGE + '"');

    String text() throws ReflectiveOperationException {
        SortedSet<String> lines = new TreeSet<>();
        KEYS.stream()
                .flatMap(key -> sources.containing(key).stream())
                .forEach(file -> lines.addAll(inProperties(file)));
        Stream.of("new Command(", "Command.counting(")
                .flatMap(call -> sources.containing(call).stream())
                .forEach(file -> lines.addAll(constructed(file)));
        for (String service : services) {
            for (Command command : commandsOf(service)) {
                lines.add(command.usage() + "; " + command.help());
            }
        }
        StringBuilder page = new StringBuilder();
        String scope = "";
        for (String line : lines) {
            if (!line.startsWith(scope + ":")) {
                scope = line.substring(0, line.indexOf(':'));
                page.append("\n## " + scope + "\n\n| Command | Notes |\n|---|---|\n");
            }
            String[] parts = line.split("; ", 2);
            page.append(Markdown.row(Markdown.code(parts[0]), parts.length > 1 ? parts[1] : ""));
        }
        return page.toString();
    }

    /** A usage line is a component's property, or the value after the key in a map of properties. */
    private List<String> inProperties(Path file) {
        List<String> lines = new ArrayList<>();
        List<BinaryTree> sums = sources.nodes(file, BinaryTree.class);
        for (BinaryTree sum : sums) {
            boolean whole =
                    sums.stream().noneMatch(outer -> outer.getLeftOperand().equals(sum));
            if (whole && sum.toString().startsWith(KEY + " + \"=")) {
                lines.add(sources.valueOf(file, sum).substring(Shell.USAGE.length() + 1));
            }
        }
        for (MethodInvocationTree call : sources.nodes(file, MethodInvocationTree.class)) {
            List<? extends ExpressionTree> arguments = call.getArguments();
            for (int at = 1; at < arguments.size(); at++) {
                if (KEYS.contains(arguments.get(at - 1).toString())) {
                    List<? extends ExpressionTree> values = arguments.get(at) instanceof NewArrayTree array
                            ? array.getInitializers()
                            : List.of(arguments.get(at));
                    values.stream()
                            .filter(CommandsReference::isConstant)
                            .forEach(value -> lines.add(sources.valueOf(file, value)));
                }
            }
        }
        return lines;
    }

    private List<String> constructed(Path file) {
        Stream<List<? extends ExpressionTree>> plain = sources.nodes(file, NewClassTree.class).stream()
                .filter(made -> made.getIdentifier().toString().equals("Command"))
                .map(NewClassTree::getArguments);
        Stream<List<? extends ExpressionTree>> counting = sources.nodes(file, MethodInvocationTree.class).stream()
                .filter(call -> call.getMethodSelect().toString().equals("Command.counting"))
                .map(MethodInvocationTree::getArguments);
        return Stream.concat(plain, counting)
                .filter(arguments -> isConstant(arguments.get(0)))
                .map(arguments ->
                        sources.valueOf(file, arguments.get(0)) + "; " + sources.valueOf(file, arguments.get(1)))
                .toList();
    }

    /** The other cases are code that passes on the services' usage lines. */
    private static boolean isConstant(ExpressionTree usage) {
        return usage.toString().matches("(?s)\".*|[A-Z_]+");
    }

    /** A service puts its usage lines together as it is constructed, so this constructs it with default settings. */
    private List<Command> commandsOf(String service) throws ReflectiveOperationException {
        String name = service.substring(0, 1).toUpperCase(Locale.ROOT) + service.substring(1);
        Constructor<?> constructor = Stream.of(
                        Class.forName("tetra.ss." + service + "." + name).getConstructors())
                .filter(it -> !List.of(it.getParameterTypes()).contains(Map.class))
                .findFirst()
                .orElseThrow(() -> new AssertionError(name + " needs a public constructor for tests"));
        Object[] arguments = Stream.of(constructor.getParameterTypes())
                .map(this::argumentFor)
                .toArray();
        return constructor.newInstance(arguments) instanceof CommandSource source ? source.commands() : List.of();
    }

    private Object argumentFor(Class<?> type) {
        if (type.isAnnotation()) {
            return Configs.of(type, Map.of());
        }
        return type == ServiceRuntime.class
                ? rig.runtime()
                : type.cast(rig.lab().sites());
    }
}
