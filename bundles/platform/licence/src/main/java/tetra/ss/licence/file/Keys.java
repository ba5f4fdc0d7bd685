package tetra.ss.licence.file;

import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tetra.ss.codec.text.Printable;

/** Ed25519 keys in PEM (RFC 7468), as OpenSSL reads and writes them. Bad files throw {@link IllegalArgumentException}. */
public final class Keys {
    static final String ALGORITHM = "Ed25519";

    private static final int LINE_LENGTH = 64;

    private interface Decoder<K> {
        K decode(KeyFactory factory, byte[] der) throws GeneralSecurityException;
    }

    private Keys() {}

    public static KeyPair generate() {
        try {
            return KeyPairGenerator.getInstance(ALGORITHM).generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java has no " + ALGORITHM, e);
        }
    }

    public static String pem(Key key) {
        String label = key instanceof PrivateKey ? "PRIVATE KEY" : "PUBLIC KEY";
        String body = Base64.getMimeEncoder(LINE_LENGTH, new byte[] {'\n'}).encodeToString(key.getEncoded());
        return "-----BEGIN " + label + "-----\n" + body + "\n-----END " + label + "-----\n";
    }

    /** Reads one or more public keys; several let a vendor change keys. */
    public static List<PublicKey> readPublic(Path file) {
        return read(file, "PUBLIC KEY", (factory, der) -> factory.generatePublic(new X509EncodedKeySpec(der)));
    }

    public static PrivateKey readPrivate(Path file) {
        return read(file, "PRIVATE KEY", (factory, der) -> factory.generatePrivate(new PKCS8EncodedKeySpec(der)))
                .get(0);
    }

    private static <K> List<K> read(Path file, String label, Decoder<K> decoder) {
        String name = Printable.escape(file.toString());
        Matcher block = Pattern.compile("-----BEGIN " + label + "-----([^-]*)-----END " + label + "-----")
                .matcher(String.join("", SmallText.lines(SmallText.read(file))));
        List<K> keys = new ArrayList<>();
        try {
            while (block.find()) {
                keys.add(decoder.decode(
                        KeyFactory.getInstance(ALGORITHM),
                        Base64.getMimeDecoder().decode(block.group(1))));
            }
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new IllegalArgumentException(name + ": the key is damaged, or is not " + ALGORITHM, e);
        }
        if (keys.isEmpty()) {
            throw new IllegalArgumentException(name + ": holds no " + label + " in PEM form");
        }
        return List.copyOf(keys);
    }
}
