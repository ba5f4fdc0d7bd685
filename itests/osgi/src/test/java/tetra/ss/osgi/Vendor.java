package tetra.ss.osgi;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.util.Base64;
import java.util.HexFormat;

/** Signs licences for network 901-1 with a throwaway key, writing the format by hand as a vendor's own tool would. */
final class Vendor {
    private final KeyPair keys = KeyPairGenerator.getInstance("Ed25519").generateKeyPair();

    Vendor() throws GeneralSecurityException {}

    String publicKey() {
        return "-----BEGIN PUBLIC KEY-----\n"
                + Base64.getEncoder().encodeToString(keys.getPublic().getEncoded()) + "\n-----END PUBLIC KEY-----\n";
    }

    /** Takes lines such as {@code feature: tpi}. */
    String licence(String until, String... terms) throws GeneralSecurityException {
        String body = "tetra-ss licence, format 1\nserial: test\nnetwork: 901-1\nuntil: " + until + "\ngrace-days: 0\n"
                + String.join("\n", terms);
        Signature signer = Signature.getInstance("Ed25519");
        signer.initSign(keys.getPrivate());
        signer.update(body.getBytes(UTF_8));
        return body + "\nsignature:\n" + HexFormat.of().formatHex(signer.sign()) + "\n";
    }
}
