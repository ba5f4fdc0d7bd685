package tetra.ss.cli.lab;

import static java.util.stream.Collectors.joining;

import java.io.BufferedReader;
import java.io.Console;
import java.io.IOException;
import java.io.PrintStream;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tetra.ss.codec.text.Printable;

/** Runs Gogo statements one at a time, letting the network go quiet after each so that a script is repeatable. */
final class ScriptRunner {
    /** Where the statements come from, which decides what is printed and what a failure does. */
    enum Mode {
        /** A failure is reported, and the shell goes on. Without a terminal it ends with status 1 then. */
        SHELL,
        /** The first failure ends it. */
        SCRIPT,
        /** A script whose {@code ##} comments and commands are shown, and whose checks are not. */
        TOUR
    }

    private static final Pattern ASSIGNMENT = Pattern.compile("(?s)\\s*[\\w.]+\\s*=\\s.*");
    private static final Pattern CHECK = Pattern.compile("lab:check \\((.*)\\) \".*");

    private static final Pattern TEST = Pattern.compile("(?s)\\s*lab:test\\s+(.*)");

    private final TestCases cases;
    private final LabFramework lab;
    private final Gogo gogo;
    private final PrintStream out;
    private final PrintStream err;

    ScriptRunner(LabFramework lab) {
        this(lab, new TestCases());
    }

    ScriptRunner(LabFramework lab, TestCases cases) {
        this.cases = cases;
        this.lab = lab;
        out = lab.out();
        err = lab.err();
        gogo = new Gogo(lab.context(), out, err);
        try {
            gogo.execute("lab:settle");
        } catch (Gogo.Failure e) {
            throw new IllegalArgumentException("the lab did not start; the cause is logged above", e);
        }
    }

    void define(String variable, String value) throws Gogo.Failure {
        gogo.put(variable, value);
    }

    /** Returns the exit status. */
    int run(String source, BufferedReader lines, Mode mode) throws IOException {
        StringBuilder pending = new StringBuilder();
        int number = 0;
        int begunAt = 0;
        int status = 0;
        // A script goes on to fail at its next command, so that it never passes with checks left out.
        while (mode != Mode.SHELL || lab.isRunning()) {
            prompt(mode, pending.isEmpty());
            String line = lines.readLine();
            number++;
            if (pending.isEmpty() && (line == null || line.strip().equals("exit"))) {
                break;
            }
            begunAt = pending.isEmpty() ? number : begunAt;
            pending.append(line == null ? "" : line + "\n");
            try {
                execute(pending.toString(), mode);
            } catch (Gogo.Failure failure) {
                if (failure.isIncomplete() && line != null) {
                    continue;
                }
                String where = mode == Mode.SHELL ? "error" : source + ", line " + begunAt;
                String message = (where + ": " + failure.getMessage())
                        .lines()
                        .map(Printable::escape)
                        .collect(joining("\n"));
                err.println(message);
                if (mode != Mode.SHELL) {
                    cases.name().ifPresent(name -> err.println("in the test " + name));
                    end(TestCases.Outcome.FAILED, message, lines);
                    return 1;
                }
                status = statusAfterTypedFailure();
            }
            pending.setLength(0);
        }
        if (mode == Mode.SCRIPT) {
            end(TestCases.Outcome.PASSED, "", lines);
        }
        return status;
    }

    /** A person has seen the failure, while a program that pipes its commands has only the status. */
    private static int statusAfterTypedFailure() {
        return hasTerminal() ? 0 : 1;
    }

    private void end(TestCases.Outcome outcome, String message, BufferedReader unreached) {
        cases.end(outcome, message);
        unreached
                .lines()
                .map(TEST::matcher)
                .filter(Matcher::matches)
                .forEach(test -> cases.skip(test.group(1).strip().replaceFirst("^([\"'])(.*)\\1$", "$2")));
    }

    /** JDK 22 to 24 have a console on a pipe too, and tell the two apart with a method that JDK 17 lacks. */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean hasTerminal() {
        Console console = System.console();
        try {
            return console != null
                    && (boolean) Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException olderJdk) {
            return true;
        }
    }

    private void prompt(Mode mode, boolean fresh) {
        if (mode == Mode.SHELL && hasTerminal()) {
            out.print(fresh ? "lab> " : "...> ");
            out.flush();
        }
    }

    private void execute(String text, Mode mode) throws Gogo.Failure {
        String statement = text.strip();
        boolean assignment = ASSIGNMENT.matcher(statement).matches();
        if (mode == Mode.TOUR && !assignment) {
            narrate(statement);
        }
        if (statement.isEmpty() || statement.startsWith("#")) {
            return;
        }
        cases.ranCommand();
        if (!lab.isRunning()) {
            throw new Gogo.Failure(new IllegalStateException("the lab has stopped"));
        }
        Optional<String> result = gogo.execute(statement.endsWith("\\") ? statement : text);
        if (TEST.matcher(statement).matches()) {
            cases.begin(result.orElseThrow());
            out.println("test: " + result.orElseThrow());
        } else if (!assignment && !result.orElse("").isEmpty()) {
            String shown = result.orElseThrow().indent(mode == Mode.TOUR ? 4 : 0);
            out.print(shown);
            cases.printed(shown);
        }
        out.flush();
        settle();
    }

    private void narrate(String statement) {
        if (statement.startsWith("##")) {
            out.println("\n" + statement.substring(2).strip());
        } else if (!statement.isEmpty() && !statement.startsWith("#") && !statement.startsWith("lab:expect")) {
            out.println("  > " + CHECK.matcher(statement).replaceFirst("$1"));
        }
    }

    private void settle() throws Gogo.Failure {
        try {
            gogo.execute("lab:settle");
        } catch (Gogo.Failure e) {
            // The statement may have stopped the lab's own bundle, or core.
            if (lab.isRunning() && !String.valueOf(e.getMessage()).contains("lab:settle")) {
                throw e;
            }
        }
    }
}
