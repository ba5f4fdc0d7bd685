package tetra.ss.deployer.disk;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSigner;
import java.security.GeneralSecurityException;
import java.security.cert.CertPathValidator;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.PKIXParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509Certificate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The certificates that the operator trusts to sign jars, themselves or through certificates that they issued. */
public final class TrustedSigners {
    private static final Pattern SIGNATURE_FILE =
            Pattern.compile("META-INF/[^/]+\\.(SF|RSA|DSA|EC)", Pattern.CASE_INSENSITIVE);
    private static final String CODE_SIGNING = "1.3.6.1.5.5.7.3.3";

    private final List<X509Certificate> trusted;

    private TrustedSigners(List<X509Certificate> trusted) {
        this.trusted = trusted;
    }

    /** Reads a PEM file. One without a certificate is refused, so that a mistake in it admits nothing. */
    public static TrustedSigners read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            List<X509Certificate> found = CertificateFactory.getInstance("X.509").generateCertificates(in).stream()
                    .map(X509Certificate.class::cast)
                    .toList();
            if (found.isEmpty()) {
                throw new CertificateException("it holds none");
            }
            return new TrustedSigners(found);
        } catch (IOException | CertificateException e) {
            throw new IllegalArgumentException("the trusted certificates in " + file + " cannot be read: " + e, e);
        }
    }

    /** Throws {@link IllegalArgumentException} unless a trusted signer vouches for every file, and none is missing. */
    public void check(BundleJar bundle) throws IOException {
        Map<CodeSigner, Boolean> judged = new HashMap<>();
        try (JarFile jar = new JarFile(bundle.file().toFile(), true)) {
            for (JarEntry entry : jar.stream().toList()) {
                if (entry.isDirectory()
                        || SIGNATURE_FILE.matcher(entry.getName()).matches()) {
                    continue;
                }
                // The signers are known only once the entry has been read to its end.
                try (InputStream in = jar.getInputStream(entry)) {
                    in.transferTo(OutputStream.nullOutputStream());
                }
                CodeSigner[] signers = entry.getCodeSigners();
                if (signers == null) {
                    throw new IllegalArgumentException("not signed: no signature covers " + entry.getName());
                }
                if (Stream.of(signers).noneMatch(signer -> judged.computeIfAbsent(signer, this::isTrusted))) {
                    throw new IllegalArgumentException(
                            "signed by " + leafOf(signers[0]).getSubjectX500Principal()
                                    + ", whose certificate is not trusted to sign code, or has expired");
                }
            }
            for (String listed : bundle.manifest().getEntries().keySet()) {
                if (!listed.endsWith("/") && jar.getEntry(listed) == null) {
                    throw new SecurityException(listed + " was removed");
                }
            }
        } catch (SecurityException e) {
            throw new IllegalArgumentException("altered after signing: " + e.getMessage(), e);
        }
    }

    private boolean isTrusted(CodeSigner signer) {
        X509Certificate leaf = leafOf(signer);
        try {
            leaf.checkValidity();
            if (trusted.contains(leaf)) {
                return true;
            }
            List<? extends Certificate> chain = signer.getSignerCertPath().getCertificates().stream()
                    .takeWhile(link -> !trusted.contains(link))
                    .toList();
            PKIXParameters rules = new PKIXParameters(trusted.stream()
                    .map(anchor -> new TrustAnchor(anchor, null))
                    .collect(Collectors.toSet()));
            // A switch has no way out to a revocation service.
            rules.setRevocationEnabled(false);
            CertPathValidator.getInstance("PKIX")
                    .validate(CertificateFactory.getInstance("X.509").generateCertPath(chain), rules);
            List<String> purposes = leaf.getExtendedKeyUsage();
            return purposes == null || purposes.contains(CODE_SIGNING);
        } catch (GeneralSecurityException e) {
            return false;
        }
    }

    private static X509Certificate leafOf(CodeSigner signer) {
        return (X509Certificate) signer.getSignerCertPath().getCertificates().get(0);
    }
}
