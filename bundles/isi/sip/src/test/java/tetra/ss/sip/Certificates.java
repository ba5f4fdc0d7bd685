package tetra.ss.sip;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import javax.security.auth.x500.X500Principal;
import tetra.ss.codec.identity.Mni;

/** Keys and X.509 certificates (RFC 5280, 4.1) that are made for one run. The JDK's keytool would take seconds. */
final class Certificates {
    static final String PASSWORD = "throwaway";

    private static final byte[] ECDSA_WITH_SHA256 = HexFormat.of().parseHex("300a06082a8648ce3d040302");
    private static final int SEQUENCE = 0x30;

    private final Instant made = Instant.now();
    private final Path folder;
    private final Map<String, KeyPair> keys = new HashMap<>();

    /** Makes self-signed ones that last a year. */
    Certificates(Path folder, String... names) throws Exception {
        this.folder = folder;
        for (String name : names) {
            add(name, "EC", name, 365);
        }
    }

    /** @param issuer has an EC key */
    void add(String name, String algorithm, String issuer, int daysLeft) throws Exception {
        KeyPair pair = KeyPairGenerator.getInstance(algorithm).generateKeyPair();
        keys.put(name, pair);
        byte[] signed = der(
                SEQUENCE,
                der(0x02, new byte[] {(byte) keys.size()}),
                ECDSA_WITH_SHA256,
                new X500Principal("CN=" + issuer).getEncoded(),
                der(SEQUENCE, time(-10), time(daysLeft)),
                new X500Principal("CN=" + name).getEncoded(),
                pair.getPublic().getEncoded());
        Signature signature = Signature.getInstance("SHA256withECDSA");
        signature.initSign(keys.get(issuer).getPrivate());
        signature.update(signed);
        byte[] encoded = der(SEQUENCE, signed, ECDSA_WITH_SHA256, der(0x03, new byte[1], signature.sign()));
        pem(name + ".pem", "CERTIFICATE", encoded);
        pem(name + ".key", "PRIVATE KEY", pair.getPrivate().getEncoded());

        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        Certificate certificate =
                CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(encoded));
        store.setKeyEntry(name, pair.getPrivate(), PASSWORD.toCharArray(), new Certificate[] {certificate});
        try (OutputStream out = Files.newOutputStream(keyStore(name))) {
            store.store(out, PASSWORD.toCharArray());
        }
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    Path keyStore(String name) {
        return file(name + ".jks");
    }

    /** Returns a link that will listen with that certificate. */
    Node node(Mni network, String name) {
        Node node = new Node(network);
        return node.with("listen", "tls://127.0.0.1:" + node.port)
                .with("certificate", file(name + ".pem").toString())
                .with("key", file(name + ".key").toString());
    }

    /** Returns the setting for a peer with those certificates. */
    String peer(Mni network, int port, String... names) {
        return network + " tls://127.0.0.1:" + port + " 3 "
                + Stream.of(names).map(name -> file(name + ".pem").toString()).collect(Collectors.joining(" "));
    }

    /** Returns the JDK's own TLS, for a peer that a test plays. */
    SSLContext context(String own, String trusted) throws Exception {
        KeyManagerFactory ours = KeyManagerFactory.getInstance("SunX509");
        ours.init(KeyStore.getInstance(keyStore(own).toFile(), PASSWORD.toCharArray()), PASSWORD.toCharArray());
        TrustManagerFactory theirs = TrustManagerFactory.getInstance("PKIX");
        theirs.init(KeyStore.getInstance(keyStore(trusted).toFile(), PASSWORD.toCharArray()));
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(ours.getKeyManagers(), theirs.getTrustManagers(), null);
        return context;
    }

    private byte[] time(int days) {
        return der(
                0x17,
                DateTimeFormatter.ofPattern("yyMMddHHmmss'Z'")
                        .format(made.plus(Duration.ofDays(days)).atOffset(ZoneOffset.UTC))
                        .getBytes(US_ASCII));
    }

    private static byte[] der(int tag, byte[]... contents) {
        int length = Stream.of(contents).mapToInt(part -> part.length).sum();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(tag);
        if (length > 0xFF) {
            out.write(0x82);
            out.write(length >> 8);
        } else if (length > 0x7F) {
            out.write(0x81);
        }
        out.write(length);
        Stream.of(contents).forEach(out::writeBytes);
        return out.toByteArray();
    }

    private void pem(String name, String kind, byte[] encoded) throws IOException {
        Files.writeString(
                file(name),
                "-----BEGIN %s-----\n%s\n-----END %1$s-----\n"
                        .formatted(kind, Base64.getMimeEncoder().encodeToString(encoded)));
    }
}
