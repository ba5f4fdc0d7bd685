package tetra.ss.deployer.disk;

import java.time.DateTimeException;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import tetra.ss.codec.text.Printable;

/**
 * A change from one release of a bundle to another, and where it stands.
 *
 * @param step the number that the changes of one step share, or 0 for a change that stands alone
 * @param person who asked for it, or empty if that is not known
 */
public record Transition(
        Instant at,
        Kind kind,
        String name,
        Release from,
        Release to,
        int startLevel,
        Outcome outcome,
        String note,
        int step,
        String person) {
    /** Release 0.1.0 wrote no more than these. */
    private static final int MIN_FIELDS = 10;

    private static final int MAX_NOTE_LENGTH = 2_000;

    /** What the operator asked for. */
    public enum Kind {
        DEPLOY,
        ROLLBACK,
        UNDEPLOY
    }

    /** Where a change stands. */
    public enum Outcome {
        REFUSED,
        ON_PROBATION,
        COMMITTED,
        ROLLED_BACK
    }

    public Transition {
        name = Printable.escape(name);
        person = Printable.escape(person);
        note = Printable.escape(note.substring(0, Math.min(note.length(), MAX_NOTE_LENGTH)));
    }

    public Transition with(Instant when, Outcome reached, String why) {
        return new Transition(when, kind, name, from, to, startLevel, reached, why, step, person);
    }

    public Transition by(String someone) {
        return new Transition(at, kind, name, from, to, startLevel, outcome, note, step, someone);
    }

    public Transition inStep(int number) {
        return new Transition(at, kind, name, from, to, startLevel, outcome, note, number, person);
    }

    /** Lets {@code tpi} stand for {@code tetra.ss.tpi}. */
    public boolean isOf(String bundle) {
        return name.equals(bundle) || name.equals("tetra.ss." + bundle);
    }

    /** Tells whether it leads to a version that may know less than the one that runs. */
    public boolean goesBack() {
        return kind == Kind.ROLLBACK || to.isOlderThan(from);
    }

    /** Returns the release that runs once the change has ended in this way. */
    public Release survivor() {
        return outcome == Outcome.COMMITTED ? to : from;
    }

    /** Says it in words, without the time. */
    public String describe() {
        return words(kind) + " " + subject() + ": " + standing();
    }

    /** Names the bundle and its two versions. */
    public String subject() {
        return name + (from.exists() || to.exists() ? " " + from.version() + " -> " + to.version() : "");
    }

    /** Says the outcome and its reason. */
    public String standing() {
        return words(outcome) + (note.isEmpty() ? "" : ": " + note);
    }

    public String format() {
        return String.join(
                "\t",
                at.toString(),
                kind.name(),
                name,
                from.version(),
                from.digest(),
                to.version(),
                to.digest(),
                Integer.toString(startLevel),
                outcome.name(),
                note,
                Integer.toString(step),
                person);
    }

    /** Returns empty for a line that is damaged. */
    public static Optional<Transition> parse(String line) {
        String[] field = line.split("\t", -1);
        try {
            return field.length < MIN_FIELDS
                    ? Optional.empty()
                    : Optional.of(new Transition(
                            Instant.parse(field[0]),
                            Kind.valueOf(field[1]),
                            field[2],
                            Release.parse(field[3], field[4]),
                            Release.parse(field[5], field[6]),
                            Integer.parseInt(field[7]),
                            Outcome.valueOf(field[8]),
                            field[9],
                            field.length > 10 ? Integer.parseInt(field[10]) : 0,
                            field.length > 11 ? field[11] : ""));
        } catch (IllegalArgumentException | DateTimeException e) {
            return Optional.empty();
        }
    }

    public static String words(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
