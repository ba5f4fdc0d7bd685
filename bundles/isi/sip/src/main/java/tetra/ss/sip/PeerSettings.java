package tetra.ss.sip;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.stream.Stream;
import tetra.ss.api.request.Requester;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.text.Printable;

/**
 * One value of the setting {@code peers}.
 *
 * @param certificates none without TLS, and two while the peer changes from one to another
 */
record PeerSettings(
        Mni network, Endpoint endpoint, Requester.SecurityClass securityClass, List<X509Certificate> certificates) {
    private static final int MAX_CERTIFICATES = 2;

    /** Throws {@link IllegalArgumentException} for a line that cannot be used. */
    static PeerSettings parse(String line) {
        String[] words = line.strip().split("\\s+", 4);
        Settings.require(
                words.length >= 3 && words[2].matches("[123]"),
                Printable.excerpt(line) + " is not MNI ADDRESS CLASS, with a class of 1, 2 or 3");
        Endpoint endpoint = Endpoint.parse(words[1]);
        Settings.require(
                endpoint.tls() == (words.length == 4), "a tls peer, and no other, is followed by its certificate file");
        Mni network = Mni.parse(words[0]);
        List<X509Certificate> certificates = endpoint.tls() ? certificates(words[3]) : List.of();
        Settings.require(
                certificates.size() <= MAX_CERTIFICATES,
                "peer " + network + " has " + certificates.size() + " certificates, but may have " + MAX_CERTIFICATES);
        return new PeerSettings(network, endpoint, Requester.SecurityClass.valueOf("CLASS_" + words[2]), certificates);
    }

    /** The name of a single file may have spaces in it. */
    private static List<X509Certificate> certificates(String files) {
        return (Files.exists(Path.of(files)) ? Stream.of(files) : Stream.of(files.split("\\s+")))
                .flatMap(file -> PemFiles.withoutIssuers(PemFiles.certificates(file)).stream())
                .distinct()
                .toList();
    }
}
