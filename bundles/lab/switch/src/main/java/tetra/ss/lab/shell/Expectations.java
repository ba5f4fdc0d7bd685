package tetra.ss.lab.shell;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.felix.service.command.CommandSession;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.operations.Shell;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.text.Printable;
import tetra.ss.lab.Lab;
import tetra.ss.lab.LabConnection;
import tetra.ss.lab.radio.Heard;

/** The commands that make a script a test. Each fails with what was expected and what came instead. */
@Component(
        service = Expectations.class,
        property = {
            "osgi.command.scope=lab",
            "osgi.command.function=test",
            "osgi.command.function=expect",
            "osgi.command.function=check",
            "osgi.command.function=fails",
            Shell.USAGE + "=lab:test \"NAME\"; begins a test case, and forgets what was heard before",
            Shell.USAGE
                    + "=lab:expect IDS [no] \"TEXT\"...; fails unless each radio lately heard a PDU (no: none) with every text",
            Shell.USAGE + "=lab:expect IDS nothing; fails if one of the radios lately heard anything",
            Shell.USAGE + "=lab:expect only IDS; fails unless exactly these radios lately heard something",
            Shell.USAGE
                    + "=lab:check (COMMAND) [no] \"TEXT\"; fails unless the command's result has the text; with no, if it has",
            Shell.USAGE + "=lab:fails { COMMAND } \"TEXT\"; fails unless the command fails with the text in its message"
        })
public final class Expectations {
    private static final Pattern COMMAND = Pattern.compile("[a-z]+:[a-z]+");

    private final Lab lab;
    private final Shell shell;
    private final Transcript transcript;

    @Activate
    public Expectations(@Reference LabConnection connection, @Reference Shell shell, @Reference Transcript transcript) {
        lab = connection.lab();
        this.shell = shell;
        this.transcript = transcript;
    }

    /** Returns the name as given, for the script runner. */
    public String test(String name) {
        if (name.isBlank()) {
            throw new IllegalArgumentException("a test needs a name");
        }
        catchUp();
        transcript.show(List.of());
        return Printable.escape(name);
    }

    public void expect(String radios, String... words) {
        requireTexts(words);
        catchUp();
        if (radios.equals("only")) {
            expectOnly(words);
            return;
        }
        boolean nothing = List.of(words).equals(List.of("nothing"));
        boolean negated = nothing || (words.length > 0 && words[0].equals("no"));
        List<String> texts = List.of(words).subList(negated ? 1 : 0, words.length);
        String with =
                texts.stream().map(text -> " with " + Printable.quote(text)).collect(joining(" and"));
        for (Tsi radio : radios(radios)) {
            List<String> heard = transcript.latestOf(radio);
            if (heard.stream().anyMatch(line -> texts.stream().allMatch(line::contains)) == negated) {
                throw failure(
                        radio.ssi() + (negated ? " heard a PDU" : " heard no PDU") + with,
                        nothing ? "nothing" : (negated ? "no PDU" : "a PDU") + with,
                        heard);
            }
        }
    }

    public String check(@Nullable Object result, String text) {
        requireTexts(text);
        String shown = Objects.toString(result, "");
        if (!shown.contains(text)) {
            throw new IllegalArgumentException(Printable.quote(text) + " is not in:\n" + shown);
        }
        return shown;
    }

    public String check(@Nullable Object result, String no, String text) {
        shell.options(new String[] {no}, "no");
        String shown = Objects.toString(result, "");
        // A command's own name lacks the text whatever the switch does.
        if (result instanceof org.apache.felix.service.command.Function
                || COMMAND.matcher(shown).matches()) {
            throw new IllegalArgumentException("the command was not run; put it in round brackets");
        }
        if (shown.contains(text)) {
            throw new IllegalArgumentException(Printable.quote(text) + " is in:\n" + shown);
        }
        return shown;
    }

    public String fails(CommandSession session, org.apache.felix.service.command.Function command, String text) {
        requireTexts(text);
        Object result;
        try {
            result = command.execute(session, List.of());
        } catch (Exception e) {
            return check(String.valueOf(e.getMessage()), text);
        }
        throw new IllegalArgumentException(
                "it did not fail with " + Printable.quote(text) + ", but gave:\n" + Objects.toString(result, ""));
    }

    private void expectOnly(String[] words) {
        if (words.length == 0) {
            throw new IllegalArgumentException("lab:expect only needs the radios");
        }
        SortedSet<Integer> expected =
                radios(String.join(",", words)).stream().map(Tsi::ssi).collect(Collectors.toCollection(TreeSet::new));
        if (!transcript.latestHearers().equals(expected)) {
            throw failure(transcript.latestHearers() + " heard something", "exactly " + expected, transcript.latest());
        }
    }

    /** Refuses an identity that is no radio, which would hear nothing whatever happened. */
    private List<Tsi> radios(String text) {
        return Stream.of(text.split(",", -1))
                .flatMap(part -> shell.identities(part).stream())
                .map(identity -> lab.radio(identity).identity())
                .toList();
    }

    /** A command such as {@code al:invoke} makes radios hear something without the lab's commands knowing. */
    private void catchUp() {
        lab.settle();
        List<Heard> heard = lab.air().takeHeard();
        if (!heard.isEmpty()) {
            transcript.show(heard);
        }
    }

    private static void requireTexts(@Nullable String... texts) {
        if (Stream.of(texts).anyMatch(text -> text == null || text.isBlank())) {
            throw new IllegalArgumentException("an empty text tests nothing; is a variable not set?");
        }
    }

    private static IllegalArgumentException failure(String summary, String expected, List<String> heard) {
        return new IllegalArgumentException(summary + "\n  expected: " + expected + "\n  heard:    "
                + (heard.isEmpty() ? "nothing" : String.join("\n            ", heard)));
    }
}
