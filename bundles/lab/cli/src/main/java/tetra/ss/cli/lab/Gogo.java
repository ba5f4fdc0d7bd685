package tetra.ss.cli.lab;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;

/** A Gogo session, reached by reflection: its API package cannot be shared with the framework apart from its runtime. */
public final class Gogo {
    private static final String API = "org.apache.felix.service.command.";
    /** {@code it} and {@code args} belong to a closure, and are not the session's. */
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{?(?!(?:it|args|argv)\\b)([A-Za-z_]\\w*)");

    /** A command failed. */
    public static final class Failure extends Exception {
        private static final long serialVersionUID = 1L;

        private final boolean incomplete;

        Failure(Throwable cause) {
            super(
                    Objects.requireNonNullElse(cause.getMessage(), cause.toString())
                            .replaceFirst("^Cannot coerce (\\w+).*", "wrong arguments for $1; see ss:help"),
                    cause);
            incomplete = cause.getClass().getSimpleName().equals("EOFError")
                    || String.valueOf(cause.getMessage()).startsWith("unexpected EOT");
        }

        /** Tells whether the text stopped inside a quote or bracket, so that more lines may complete it. */
        boolean isIncomplete() {
            return incomplete;
        }
    }

    private final Object session;
    private final Class<?> type;

    public Gogo(BundleContext framework, PrintStream out, PrintStream err) {
        try {
            ServiceReference<?> reference = framework.getAllServiceReferences(API + "CommandProcessor", null)[0];
            type = reference.getBundle().loadClass(API + "CommandSession");
            session = reference
                    .getBundle()
                    .loadClass(API + "CommandProcessor")
                    .getMethod("createSession", InputStream.class, OutputStream.class, OutputStream.class)
                    .invoke(framework.getService(reference), InputStream.nullInputStream(), out, err);
        } catch (ReflectiveOperationException | InvalidSyntaxException e) {
            throw new IllegalStateException("Gogo has not started", e);
        }
    }

    void put(String variable, String value) throws Failure {
        call("put", List.of(String.class, Object.class), variable, value);
    }

    /** Runs a statement, and returns its result as text. */
    public Optional<String> execute(String statement) throws Failure {
        Object result;
        try {
            result = call("execute", List.of(CharSequence.class), statement);
        } catch (Failure failure) {
            throw failure.getCause() instanceof NullPointerException ? blameUnset(statement, failure) : failure;
        }
        if (result == null || result instanceof CharSequence) {
            return Optional.ofNullable(result).map(Object::toString);
        }
        return Optional.ofNullable(call("format", List.of(Object.class, int.class), result, 0))
                .map(Object::toString);
    }

    /** Gogo passes null for a variable that is not set. */
    private Failure blameUnset(String statement, Failure failure) throws Failure {
        for (Matcher variable = VARIABLE.matcher(statement); variable.find(); ) {
            if (call("get", List.of(String.class), variable.group(1)) == null) {
                return new Failure(new IllegalArgumentException("$" + variable.group(1) + " is not set", failure));
            }
        }
        return failure;
    }

    private @Nullable Object call(String method, List<Class<?>> types, Object... arguments) throws Failure {
        try {
            return type.getMethod(method, types.toArray(Class<?>[]::new)).invoke(session, arguments);
        } catch (InvocationTargetException e) {
            Throwable cause = e;
            while (cause instanceof InvocationTargetException && cause.getCause() != null) {
                cause = cause.getCause();
            }
            throw new Failure(cause);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Gogo has no method " + method, e);
        }
    }
}
