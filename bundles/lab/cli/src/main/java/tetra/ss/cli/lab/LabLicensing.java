package tetra.ss.cli.lab;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.PublicKey;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import tetra.ss.codec.identity.Mni;
import tetra.ss.licence.file.Keys;
import tetra.ss.licence.file.LicenceFile;
import tetra.ss.licence.file.LicenceFolder;
import tetra.ss.licence.file.SmallText;
import tetra.ss.licence.file.Terms;

/** Puts a licence, and the key that vouches for it, where a lab's licence bundle looks. */
final class LabLicensing {
    private static final String NAME = "lab.licence";

    /** A licence and a public key that the user chose. */
    record Given(Path licence, Path trust) {}

    private LabLicensing() {}

    static Path folder(Path data) {
        return data.resolve("licences");
    }

    static Path trust(Path data) {
        return data.resolve("licence-trust.pem");
    }

    /** With none given, it signs one for everything, with a private key that is then forgotten. */
    static void provide(Path data, Mni network, Optional<Given> given) throws IOException {
        String licence;
        List<PublicKey> trusted;
        if (given.isPresent()) {
            licence = SmallText.read(given.get().licence());
            trusted = Keys.readPublic(given.get().trust());
        } else {
            KeyPair throwaway = Keys.generate();
            licence = LicenceFile.issue(lasting(network, Terms.ALL), throwaway.getPrivate());
            trusted = List.of(throwaway.getPublic());
        }
        Files.writeString(trust(data), trusted.stream().map(Keys::pem).collect(joining()));
        LicenceFolder folder = new LicenceFolder(folder(data));
        folder.remove(NAME);
        folder.put(NAME, licence);
    }

    /** Returns terms that outlast any leap of the lab's clock. */
    static Terms lasting(Mni network, String... features) {
        return new Terms(
                "lab",
                network,
                Optional.empty(),
                Terms.date("9999-12-31"),
                0,
                new TreeSet<>(List.of(features)),
                new TreeMap<>());
    }
}
