package tetra.ss.api.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Signs and checks the export of one case. Thread-safe. What cannot be checked is an {@link IllegalArgumentException}.
 *
 * <p>A case is lines of text, of which the first is {@link #FIRST_LINE}. The last is {@code # signature: } and, in Base64,
 * the Ed25519 signature of the SHA-256 of all other lines, each in UTF-8 with a line feed behind it.
 */
public final class CaseFile {
    /** Names the format. */
    public static final String FIRST_LINE = "# tetra-ss audit case, format 1";

    /** The algorithm of the keys. */
    public static final String ALGORITHM = "Ed25519";

    private static final String SIGNATURE = "# signature: ";
    private static final Pattern PUBLIC_KEY =
            Pattern.compile("-----BEGIN PUBLIC KEY-----([^-]+)-----END PUBLIC KEY-----");
    private static final int FINGERPRINT_BYTES = 8;

    private CaseFile() {}

    /** Returns the line that ends these. */
    public static String signatureLine(List<String> lines, PrivateKey key) {
        try {
            Signature signature = Signature.getInstance(ALGORITHM);
            signature.initSign(key);
            signature.update(digest(lines));
            return SIGNATURE + Base64.getEncoder().encodeToString(signature.sign());
        } catch (GeneralSecurityException e) {
            throw new IllegalArgumentException("the signing key cannot be used", e);
        }
    }

    /** Tells whether the last line is this key's signature of all the others. */
    public static boolean isSigned(List<String> lines, PublicKey key) {
        int last = lines.size() - 1;
        if (last < 1 || !lines.get(last).startsWith(SIGNATURE)) {
            return false;
        }
        try {
            Signature signature = Signature.getInstance(ALGORITHM);
            signature.initVerify(key);
            signature.update(digest(lines.subList(0, last)));
            return signature.verify(Base64.getDecoder().decode(lines.get(last).substring(SIGNATURE.length())));
        } catch (GeneralSecurityException | IllegalArgumentException malformed) {
            return false;
        }
    }

    /** Reads a public key in PEM. */
    public static PublicKey publicKey(String pem) {
        Matcher found = PUBLIC_KEY.matcher(pem);
        try {
            return KeyFactory.getInstance(ALGORITHM)
                    .generatePublic(
                            new X509EncodedKeySpec(Base64.getMimeDecoder().decode(found.find() ? found.group(1) : "")));
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new IllegalArgumentException("that is not a public key as audit:publickey gives it", e);
        }
    }

    /** Returns a short name for a key: the start of the SHA-256 of its X.509 form, in hex. */
    public static String fingerprint(PublicKey key) {
        return HexFormat.of().formatHex(sha256().digest(key.getEncoded()), 0, FINGERPRINT_BYTES);
    }

    private static byte[] digest(List<String> lines) {
        MessageDigest digest = sha256();
        lines.forEach(line -> digest.update((line + '\n').getBytes(UTF_8)));
        return digest.digest();
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
