package tetra.ss.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.Console;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.Arrays;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import tetra.ss.console.access.Login;
import tetra.ss.console.access.PasswordHash;

/** {@code tetra-ss console-login}. */
@Command(
        name = "console-login",
        description = "Asks for a password, or reads it from standard input, and prints a line for the web console's"
                + " setting logins.")
public final class ConsoleLoginCommand implements Callable<Integer> {
    @Spec
    @Nullable
    CommandSpec spec;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this help.")
    boolean help;

    @Parameters(index = "0", paramLabel = "NAME", description = "What the person types to log in.")
    String name = "";

    @Parameters(index = "1", paramLabel = "ID", description = "The TETRA user whose grants decide what is shown.")
    String identity = "";

    @Option(
            names = "--admin",
            description = "Also opens the Web Console's own pages, which install bundles and change settings.")
    boolean admin;

    @Override
    public Integer call() throws IOException {
        Login.checkNames(name, identity);
        PasswordHash hash = PasswordHash.of(password(), PasswordHash.ROUNDS);
        Login login = new Login(name, identity, admin ? Login.Role.ADMIN : Login.Role.VIEWER, hash);
        requireNonNull(spec).commandLine().getOut().println(login.line());
        return 0;
    }

    @SuppressWarnings(
            "SystemConsoleNull") // It is null without a terminal, except in JDK 22 to 24, where it reads the pipe
    private static String password() throws IOException {
        Console terminal = System.console();
        if (terminal == null) {
            return firstLine(new InputStreamReader(System.in, UTF_8));
        }
        char[] typed = terminal.readPassword("Password: ");
        if (typed == null || !Arrays.equals(typed, terminal.readPassword("Again: "))) {
            throw new IllegalArgumentException("the two passwords differ");
        }
        return new String(typed);
    }

    /** Stops at the line's end, since the pipe may stay open, or once the line is too long for a password. */
    private static String firstLine(Reader in) throws IOException {
        StringBuilder line = new StringBuilder();
        while (line.length() <= PasswordHash.MAX_PASSWORD_LENGTH) {
            int next = in.read();
            if (next < 0 || next == '\n' || next == '\r') {
                break;
            }
            line.append((char) next);
        }
        return line.toString();
    }
}
