package tetra.ss.commands.shell;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.regex.Pattern;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Job;
import org.apache.felix.service.command.Process;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.operations.CheckFailedException;
import tetra.ss.api.request.RefusedException;

/**
 * Takes one command's result to the operator. Shells print only what the last command of a typed line returns, so
 * results are printed here under Karaf and in Gogo's scripts.
 */
public final class Output {
    private static final Pattern ASSIGNMENT = Pattern.compile("\\S+\\s+=\\s");

    /** Loaded ahead, since a deployment may take this bundle's jar away while it runs. */
    @SuppressWarnings("UnusedVariable")
    private static final Class<?>[] NEEDED_LATER = {
        CommandException.class, ResultsException.class, CheckFailedException.class, RefusedException.class
    };

    private final boolean karaf;
    private final boolean takenByScript;
    private final boolean prints;

    Output(CommandSession session, boolean karaf) {
        this.karaf = karaf;
        takenByScript = isTakenByScript();
        // Gogo puts a script's name into the variable 0.
        prints = !takenByScript && (karaf || session.get("0") != null);
    }

    /** Prints a part of the running command's result. Returns false, and prints nothing, if a script takes that. */
    public static boolean printPart(String lines) {
        if (isTakenByScript()) {
            return false;
        }
        print(lines);
        return true;
    }

    /** Returns what is left for the shell to show. */
    @Nullable
    Object show(@Nullable Object result) {
        if (prints && result instanceof String text) {
            print(text);
            return null;
        }
        return result;
    }

    /** Returns the result of a failed check to a script that asked for it. Otherwise it throws what the shell shows. */
    Object fail(Exception failure) throws Exception {
        if (failure instanceof CheckFailedException check) {
            if (takenByScript) {
                return check.result();
            }
            print(check.result());
            throw new CommandException(check.summary());
        }
        boolean refusal = failure instanceof IllegalArgumentException || failure instanceof RefusedException;
        throw karaf && refusal ? new CommandException(String.valueOf(failure.getMessage())) : failure;
    }

    private static boolean isTakenByScript() {
        Process process = Process.Utils.current();
        return process != null && isTaken(process.job());
    }

    /** Tells whether the command stands in {@code x = COMMAND} or in round brackets. */
    private static boolean isTaken(Job job) {
        String command = job.command().toString();
        return ASSIGNMENT.matcher(command).lookingAt()
                || (job.parent() != null
                        && Pattern.compile("\\(\\s*" + Pattern.quote(command.strip()) + "\\s*\\)")
                                .matcher(job.parent().command())
                                .find());
    }

    @SuppressWarnings("SystemOut") // Gogo and Karaf lead it to the session that runs the command
    private static void print(String text) {
        if (!text.isEmpty()) {
            // A service manager often starts Java with no locale, which would turn names into question marks.
            Charset local = Charset.defaultCharset();
            System.out.writeBytes((text + System.lineSeparator()).getBytes(local.equals(US_ASCII) ? UTF_8 : local));
            System.out.flush();
        }
    }
}
