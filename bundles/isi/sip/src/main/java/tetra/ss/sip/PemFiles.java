package tetra.ss.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import tetra.ss.codec.text.Printable;

/** Reads certificates and keys. What is wrong is an {@link IllegalArgumentException} that names the file. */
final class PemFiles {
    private static final Pattern BLOCK = Pattern.compile("-----BEGIN ([A-Z0-9 ]++)-----([^-]*+)-----END \\1-----");
    private static final int MAX_BYTES = 1 << 20;

    private PemFiles() {}

    /** Returns at least one. The file may hold a key too, or be a single certificate in DER. */
    static List<X509Certificate> certificates(String file) {
        try {
            String text = read(file);
            List<String> blocks = BLOCK.matcher(text)
                    .results()
                    .filter(block -> block.group(1).endsWith("CERTIFICATE"))
                    .map(MatchResult::group)
                    .toList();
            if (blocks.size() != text.split("-----BEGIN [A-Z0-9 ]*CERTIFICATE-----", -1).length - 1) {
                throw new IOException("a certificate in it is cut short");
            }
            byte[] octets = (blocks.isEmpty() ? text : String.join("\n", blocks)).getBytes(ISO_8859_1);
            List<X509Certificate> found =
                    CertificateFactory.getInstance("X.509")
                            .generateCertificates(new ByteArrayInputStream(octets))
                            .stream()
                            .map(X509Certificate.class::cast)
                            .toList();
            if (found.isEmpty()) {
                throw new IOException("it is empty");
            }
            return found;
        } catch (IOException | GeneralSecurityException e) {
            throw unreadable(file, "certificate", e);
        }
    }

    static PrivateKey privateKey(String file, String algorithm) {
        try {
            MatchResult block = BLOCK.matcher(read(file))
                    .results()
                    .filter(found -> found.group(1).endsWith("PRIVATE KEY"))
                    .findFirst()
                    .orElseThrow(() -> new IOException("it has no whole block PRIVATE KEY"));
            if (!block.group(1).equals("PRIVATE KEY")) {
                throw new IOException(
                        "it is not PKCS #8 without a password; openssl pkcs8 -topk8 -nocrypt converts it");
            }
            return KeyFactory.getInstance(algorithm)
                    .generatePrivate(
                            new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(block.group(2))));
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            throw unreadable(file, algorithm + " key", e);
        }
    }

    /** Leaves out the authorities of a chain, so that none of them is taken for the peer itself. */
    static List<X509Certificate> withoutIssuers(List<X509Certificate> all) {
        return all.stream()
                .filter(issuer ->
                        all.stream().noneMatch(other -> isSignedBy(other, issuer) && !isSignedBy(other, other)))
                .toList();
    }

    private static boolean isSignedBy(X509Certificate certificate, X509Certificate issuer) {
        try {
            certificate.verify(issuer.getPublicKey());
            return true;
        } catch (GeneralSecurityException anotherKey) {
            return false;
        }
    }

    private static String read(String file) throws IOException {
        try (InputStream in = Files.newInputStream(Path.of(file))) {
            byte[] octets = in.readNBytes(MAX_BYTES + 1);
            if (octets.length > MAX_BYTES) {
                throw new IOException("it is longer than " + MAX_BYTES + " bytes");
            }
            return new String(octets, ISO_8859_1);
        }
    }

    private static IllegalArgumentException unreadable(String file, String what, Exception e) {
        String cause = e instanceof NoSuchFileException
                ? "there is no such file"
                : e instanceof AccessDeniedException ? "this user may not read it" : Causes.of(e);
        return new IllegalArgumentException(Printable.escape(file) + " is not a readable " + what + ": " + cause, e);
    }
}
