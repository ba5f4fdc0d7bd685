package tetra.ss.commands.shell;

import java.lang.reflect.Array;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finds a command's method by Gogo's naming rules. Gogo's own search is not exported, and would take the words {@code
 * null} and {@code 007} for no value and for 7.
 */
final class CommandMethods {
    private static final String MAIN = "_main";

    private CommandMethods() {}

    /** Returns the call, or nothing if no method takes these arguments. */
    static Optional<Callable<@Nullable Object>> find(
            CommandSession session, Object target, String name, List<@Nullable Object> arguments) {
        if (target instanceof Function function) {
            return Optional.of(() -> function.execute(session, arguments));
        }
        List<String> names = List.of(name, "_" + name, "get" + name, "set" + name, "is" + name, MAIN);
        return Stream.of(target.getClass().getMethods())
                .filter(method -> !Modifier.isStatic(method.getModifiers())
                        && names.stream().anyMatch(method.getName()::equalsIgnoreCase))
                .sorted(Comparator.comparing(CommandMethods::takesTheRest)
                        .thenComparing(Method::getParameterCount, Comparator.reverseOrder()))
                .flatMap(method -> bind(session, method, name, arguments).stream()
                        .<Callable<@Nullable Object>>map(values -> () -> invoke(method, target, values)))
                .findFirst();
    }

    private static boolean takesTheRest(Method method) {
        return method.getParameterCount() > 0 && method.getParameterTypes()[method.getParameterCount() - 1].isArray();
    }

    private static Optional<@Nullable Object[]> bind(
            CommandSession session, Method method, String name, List<@Nullable Object> arguments) {
        Class<?>[] types = method.getParameterTypes();
        List<@Nullable Object> given = new ArrayList<>(arguments);
        if (method.getName().equals(MAIN)) {
            given.add(0, name);
        }
        if (types.length > 0 && types[0] == CommandSession.class) {
            given.add(0, session);
        }
        int fixed = takesTheRest(method) ? types.length - 1 : types.length;
        if (given.size() < fixed || (given.size() > fixed && fixed == types.length)) {
            return Optional.empty();
        }
        @Nullable Object[] values = new Object[types.length];
        try {
            for (int at = 0; at < fixed; at++) {
                values[at] = convert(session, types[at], given.get(at));
            }
            if (fixed < types.length) {
                Class<?> type = types[fixed].getComponentType();
                Object rest = Array.newInstance(type, given.size() - fixed);
                for (int at = fixed; at < given.size(); at++) {
                    Array.set(rest, at - fixed, convert(session, type, given.get(at)));
                }
                values[fixed] = rest;
            }
        } catch (IllegalArgumentException notOfThatType) {
            return Optional.empty();
        }
        return Optional.of(values);
    }

    private static @Nullable Object convert(CommandSession session, Class<?> type, @Nullable Object value) {
        if (value == null && type != Object.class) {
            // The lab's shell takes this class as the sign to look for the variable.
            throw new NullPointerException("a word has no value; is a variable not set?");
        }
        return value == null || type.isInstance(value) ? value : session.convert(type, value);
    }

    private static @Nullable Object invoke(Method method, Object target, @Nullable Object[] values) throws Exception {
        try {
            method.setAccessible(true);
            return method.invoke(target, values);
        } catch (InvocationTargetException e) {
            throw e.getCause() instanceof Exception cause ? cause : e;
        }
    }
}
