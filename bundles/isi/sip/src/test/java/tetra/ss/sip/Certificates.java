package tetra.ss.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import tetra.ss.codec.identity.Mni;

/** Keys and certificates that are made for one run, by the JDK's keytool. */
final class Certificates {
    static final String PASSWORD = "throwaway";

    private final Path folder;

    Certificates(Path folder, String... names) throws Exception {
        this.folder = folder;
        for (String name : names) {
            Process keytool = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "keytool")
                                    .toString(),
                            "-genkeypair",
                            "-keyalg",
                            "EC",
                            "-alias",
                            name,
                            "-dname",
                            "CN=" + name,
                            "-ext",
                            "san=ip:127.0.0.1",
                            "-validity",
                            "2",
                            "-keystore",
                            keyStore(name).toString(),
                            "-storepass",
                            PASSWORD)
                    .start();
            assertThat(keytool.waitFor()).isZero();
            KeyStore keys = KeyStore.getInstance(keyStore(name).toFile(), PASSWORD.toCharArray());
            pem(name + ".pem", "CERTIFICATE", keys.getCertificate(name).getEncoded());
            pem(
                    name + ".key",
                    "PRIVATE KEY",
                    keys.getKey(name, PASSWORD.toCharArray()).getEncoded());
        }
    }

    Path keyStore(String name) {
        return folder.resolve(name + ".p12");
    }

    /** Returns a link that will listen with that certificate. */
    Node node(Mni network, String name) {
        Node node = new Node(network);
        return node.with("listen", "tls://127.0.0.1:" + node.port)
                .with("certificate", folder.resolve(name + ".pem").toString())
                .with("key", folder.resolve(name + ".key").toString());
    }

    /** Returns the setting for a peer with that certificate. */
    String peer(Mni network, int port, String name) {
        return network + " tls://127.0.0.1:" + port + " 3 " + folder.resolve(name + ".pem");
    }

    private void pem(String file, String kind, byte[] encoded) throws IOException {
        Files.writeString(
                folder.resolve(file),
                "-----BEGIN %s-----\n%s\n-----END %1$s-----\n"
                        .formatted(kind, Base64.getMimeEncoder().encodeToString(encoded)));
    }
}
