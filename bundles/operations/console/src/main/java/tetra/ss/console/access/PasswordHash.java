package tetra.ss.console.access;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.text.Normalizer;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** A salted PBKDF2 hash, written {@code pbkdf2-sha512.ROUNDS.SALT.HASH}. Immutable. */
public final class PasswordHash {
    /** What OWASP advises for PBKDF2 with SHA-512, for passwords that people choose. */
    public static final int ROUNDS = 210_000;

    public static final int SHORTEST_PASSWORD = 12;
    public static final int MAX_PASSWORD_LENGTH = 256;

    private static final int SALT_BYTES = 16;
    private static final int HASH_BITS = 256;
    private static final Pattern FORM =
            Pattern.compile("pbkdf2-sha512\\.([1-9]\\d{3,6})\\.([0-9a-f]{32})\\.([0-9a-f]{64})");

    private final int rounds;
    private final String salt;
    private final String hash;

    private PasswordHash(int rounds, String salt, String hash) {
        this.rounds = rounds;
        this.salt = salt;
        this.hash = hash;
    }

    /** Hashes a password with a new salt; throws {@link IllegalArgumentException} if it is too short or too long. */
    public static PasswordHash of(String password, int rounds) {
        if (password.length() < SHORTEST_PASSWORD || password.length() > MAX_PASSWORD_LENGTH) {
            throw new IllegalArgumentException(
                    "a password has " + SHORTEST_PASSWORD + " to " + MAX_PASSWORD_LENGTH + " characters");
        }
        byte[] random = new byte[SALT_BYTES];
        new SecureRandom().nextBytes(random);
        String salt = HexFormat.of().formatHex(random);
        return new PasswordHash(rounds, salt, derive(password, salt, rounds));
    }

    /** The message never repeats the text, which may be a password put there by mistake. */
    static PasswordHash parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("the password is not a hash made by tetra-ss console-login");
        }
        return new PasswordHash(Integer.parseInt(parts.group(1)), parts.group(2), parts.group(3));
    }

    boolean matches(String password) {
        return MessageDigest.isEqual(derive(password, salt, rounds).getBytes(US_ASCII), hash.getBytes(US_ASCII));
    }

    @Override
    public String toString() {
        return "pbkdf2-sha512." + rounds + "." + salt + "." + hash;
    }

    private static String derive(String password, String salt, int rounds) {
        char[] composed = Normalizer.normalize(password, Normalizer.Form.NFC).toCharArray();
        try {
            return HexFormat.of()
                    .formatHex(SecretKeyFactory.getInstance("PBKDF2WithHmacSHA512")
                            .generateSecret(
                                    new PBEKeySpec(composed, HexFormat.of().parseHex(salt), rounds, HASH_BITS))
                            .getEncoded());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JRE has no PBKDF2", e);
        }
    }
}
