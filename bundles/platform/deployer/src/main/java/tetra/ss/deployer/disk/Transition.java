package tetra.ss.deployer.disk;

import java.time.DateTimeException;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import tetra.ss.codec.text.Printable;

/** A change from one release of a bundle to another, and where it stands. */
public record Transition(
        Instant at, Kind kind, String name, Release from, Release to, int startLevel, Outcome outcome, String note) {
    private static final int FIELDS = 10;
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
        note = Printable.escape(note.substring(0, Math.min(note.length(), MAX_NOTE_LENGTH)));
    }

    public Transition with(Instant when, Outcome reached, String why) {
        return new Transition(when, kind, name, from, to, startLevel, reached, why);
    }

    /** Returns the release that runs once the change has ended in this way. */
    public Release survivor() {
        return outcome == Outcome.COMMITTED ? to : from;
    }

    /** Says it in words, without the time. */
    public String describe() {
        return words(kind) + " " + name
                + (from.exists() || to.exists() ? " " + from.version() + " -> " + to.version() : "") + ": "
                + words(outcome) + (note.isEmpty() ? "" : ": " + note);
    }

    String format() {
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
                note);
    }

    /** Returns empty for a line that is damaged. */
    static Optional<Transition> parse(String line) {
        String[] field = line.split("\t", -1);
        try {
            return field.length != FIELDS
                    ? Optional.empty()
                    : Optional.of(new Transition(
                            Instant.parse(field[0]),
                            Kind.valueOf(field[1]),
                            field[2],
                            new Release(field[3], field[4]),
                            new Release(field[5], field[6]),
                            Integer.parseInt(field[7]),
                            Outcome.valueOf(field[8]),
                            field[9]));
        } catch (IllegalArgumentException | DateTimeException e) {
            return Optional.empty();
        }
    }

    private static String words(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
