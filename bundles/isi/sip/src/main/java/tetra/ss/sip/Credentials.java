package tetra.ss.sip;

import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.util.List;
import tetra.ss.codec.text.Printable;

/** This network's certificate, with any chain, and the key that belongs to it. */
record Credentials(List<X509Certificate> chain, PrivateKey key) {
    /** Throws {@link IllegalArgumentException} if a file cannot be read, or the two do not match. */
    static Credentials read(String certificateFile, String keyFile) {
        List<X509Certificate> chain = PemFiles.certificates(certificateFile);
        PublicKey publicKey = chain.get(0).getPublicKey();
        PrivateKey key = PemFiles.privateKey(keyFile, publicKey.getAlgorithm());
        String mismatch = Printable.escape(keyFile + " is not the key of the certificate " + certificateFile);
        try {
            Settings.require(arePair(key, publicKey), mismatch);
        } catch (GeneralSecurityException e) {
            throw new IllegalArgumentException(mismatch + ": " + Causes.of(e), e);
        }
        return new Credentials(chain, key);
    }

    X509Certificate certificate() {
        return chain.get(0);
    }

    private static boolean arePair(PrivateKey key, PublicKey publicKey) throws GeneralSecurityException {
        Signature signature = Signature.getInstance(
                switch (key.getAlgorithm()) {
                    case "EC" -> "SHA256withECDSA";
                    case "RSA", "DSA" -> "SHA256with" + key.getAlgorithm();
                    default -> key.getAlgorithm();
                });
        signature.initSign(key);
        signature.update(publicKey.getEncoded());
        byte[] signed = signature.sign();
        signature.initVerify(publicKey);
        signature.update(publicKey.getEncoded());
        return signature.verify(signed);
    }

    /** Keeps the key out of any log. */
    @Override
    public String toString() {
        return certificate().getSubjectX500Principal().getName();
    }
}
