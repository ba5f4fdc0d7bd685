package tetra.ss.api.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/**
 * Somebody who has logged in, or a system with a token. Several may act as one TETRA identity, so the trail names them
 * too, at the end of a record's detail: {@code grant 7; by karaf:alice}. Immutable. An invalid value is an {@link
 * IllegalArgumentException}.
 *
 * @param way how they came in: one of the constants, or another word of up to 8 lower-case letters
 * @param name the login as {@link #of} writes it
 */
public record Person(String way, String name) {
    /** A login to Karaf's shell. */
    public static final String KARAF = "karaf";

    /** A login to the web console. */
    public static final String CONSOLE = "console";

    /** A token of the remote API. The name is the token's, never its secret. */
    public static final String TOKEN = "token";

    /** A shell that has no login. The name is the operating system's user. */
    public static final String LOCAL = "local";

    /** The longest detail that {@link #sign} never has to shorten. */
    public static final int MAX_UNSIGNED_DETAIL = 146;

    private static final int MAX_DETAIL = 200;
    private static final int MAX_NAME = 40;
    private static final String MARK = "; by ";
    private static final Pattern WAY = Pattern.compile("[a-z]{1,8}");
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9._@%~-]{1," + MAX_NAME + "}");
    private static final Pattern SIGNED = Pattern.compile(MARK + "(" + WAY + "):(" + NAME + ")$");

    public Person {
        if (!WAY.matcher(way).matches() || !NAME.matcher(name).matches()) {
            throw new IllegalArgumentException("not a way in and a login name; Person.of takes any name");
        }
    }

    /**
     * Takes any text as a login name. All but ASCII letters, digits and {@code ._@-} is percent-encoded, as in a URL. A
     * name that then has over 40 characters is cut, and ends in {@code ~} and a checksum of the whole.
     */
    public static Person of(String way, String login) {
        byte[] bytes = login.getBytes(UTF_8);
        StringBuilder name = new StringBuilder();
        for (int at = 0; at < bytes.length && name.length() <= MAX_NAME; at++) {
            char next = (char) bytes[at];
            if (bytes[at] > 0 && (Character.isLetterOrDigit(next) || "._@-".indexOf(next) >= 0)) {
                name.append(next);
            } else {
                name.append('%').append(HexFormat.of().withUpperCase().toHexDigits(bytes[at]));
            }
        }
        if (name.isEmpty() || name.length() > MAX_NAME) {
            CRC32 checksum = new CRC32();
            checksum.update(bytes);
            String ending = "~" + HexFormat.of().toHexDigits((int) checksum.getValue());
            name.setLength(Math.min(name.length(), MAX_NAME - ending.length()));
            name.append(ending);
        }
        return new Person(way, name.toString());
    }

    /** Returns the person that an event names. Radios, Java callers and release 0.1.0 name none. */
    public static Optional<Person> in(AuditEvent event) {
        Matcher signed = SIGNED.matcher(event.detail());
        return signed.find() ? Optional.of(new Person(signed.group(1), signed.group(2))) : Optional.empty();
    }

    /** Returns the event with this person at the end of its detail, which is shortened if both do not fit. */
    public AuditEvent sign(AuditEvent event) {
        String ending = MARK + this;
        String detail = event.detail();
        String kept = detail.substring(0, Math.min(detail.length(), MAX_DETAIL - ending.length()));
        return new AuditEvent(
                event.kind(), event.permission(), event.actor(), event.holder(), event.target(), kept + ending);
    }

    /** Returns {@code way:name}. */
    @Override
    public String toString() {
        return way + ":" + name;
    }
}
