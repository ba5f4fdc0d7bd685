package tetra.ss.console.access;

import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;

/**
 * One person's way into the console, written {@code NAME:IDENTITY:ROLE:HASH}.
 *
 * @param identity the TETRA user whose grants decide what is shown; an SSI alone is one of this network
 */
public record Login(String name, String identity, Role role, PasswordHash password) {
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._@-]{0,63}");
    private static final int FIELDS = 4;

    /** Which pages a login reaches. */
    public enum Role {
        /** The TETRA page alone. */
        VIEWER,
        /** The whole Web Console, which installs bundles and changes settings, and so is as powerful as the shell. */
        ADMIN;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Login {
        checkNames(name, identity);
    }

    /** Throws {@link IllegalArgumentException} unless a login can have this name and identity. */
    public static void checkNames(String name, String identity) {
        if (!NAME.matcher(name).matches()) {
            throw new IllegalArgumentException("a login's name is 1 to 64 of A-Z, a-z, 0-9 and . _ @ -");
        }
        try {
            // Only the form is checked here, so any network will do.
            Tsi.parse(identity, new Mni(0, 0));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("a login's identity is written 9001 or 901-1-9001", e);
        }
    }

    static Login parse(String text) {
        String[] field = text.split(":", -1);
        if (field.length != FIELDS) {
            throw new IllegalArgumentException("a login is written NAME:IDENTITY:ROLE:HASH");
        }
        Role role = Stream.of(Role.values())
                .filter(known -> known.toString().equals(field[2]))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("a login's role is viewer or admin"));
        return new Login(field[0], field[1], role, PasswordHash.parse(field[3]));
    }

    /** Returns the text for the setting {@code logins}. */
    public String line() {
        return String.join(":", name, identity, role.toString(), password.toString());
    }

    @Override
    public String toString() {
        return name;
    }
}
