package tetra.ss.core.audit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tetra.ss.api.audit.CaseFile;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;

/** The key pair that signs cases. It lies beside the audit key, and is made when it is first needed. */
record SigningKey(PrivateKey secret, String publicPem) {
    private static final String ENDING = ".signing.pem";
    private static final Pattern PRIVATE =
            Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END PRIVATE KEY-----");

    static synchronized SigningKey beside(Path auditKey) {
        Path file = fileBeside(auditKey);
        try {
            if (Files.notExists(file)) {
                KeyPair pair = KeyPairGenerator.getInstance(CaseFile.ALGORITHM).generateKeyPair();
                DurableFiles.write(
                        file,
                        pem("PRIVATE", pair.getPrivate().getEncoded())
                                + pem("PUBLIC", pair.getPublic().getEncoded()));
            }
            String text = Files.readString(file, ISO_8859_1);
            Matcher found = PRIVATE.matcher(text);
            PrivateKey secret = KeyFactory.getInstance(CaseFile.ALGORITHM)
                    .generatePrivate(new PKCS8EncodedKeySpec(
                            Base64.getMimeDecoder().decode(found.find() ? found.group(1) : "")));
            PublicKey open = CaseFile.publicKey(text);
            if (!CaseFile.isSigned(List.of(ENDING, CaseFile.signatureLine(List.of(ENDING), secret)), open)) {
                throw new IllegalArgumentException("its two keys are no pair");
            }
            return new SigningKey(secret, pem("PUBLIC", open.getEncoded()));
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            throw new RefusedException(Refusal.FAILED, "the signing key " + file + " cannot be read or made: " + e);
        }
    }

    /** Lets the pair follow the audit key to a place that has none. */
    static void copy(Path oldAuditKey, Path newAuditKey) throws IOException {
        if (Files.exists(fileBeside(oldAuditKey)) && Files.notExists(fileBeside(newAuditKey))) {
            DurableFiles.write(fileBeside(newAuditKey), Files.readString(fileBeside(oldAuditKey), ISO_8859_1));
        }
    }

    String fingerprint() {
        return CaseFile.fingerprint(CaseFile.publicKey(publicPem));
    }

    @Override
    public String toString() {
        return "signing key " + fingerprint();
    }

    private static Path fileBeside(Path auditKey) {
        return auditKey.resolveSibling(auditKey.getFileName() + ENDING);
    }

    private static String pem(String kind, byte[] encoded) {
        return "-----BEGIN " + kind + " KEY-----\n" + Base64.getEncoder().encodeToString(encoded) + "\n-----END " + kind
                + " KEY-----\n";
    }
}
