package tetra.ss.cli.lab;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.jar.JarFile;
import tetra.ss.codec.identity.Mni;
import tetra.ss.lab.network.NetworkFile;
import tetra.ss.licence.file.Keys;
import tetra.ss.licence.file.LicenceFile;
import tetra.ss.licence.file.Terms;

/** The files that the demo's chapter on upgrades and licences uses: made for one run, with a throwaway key. */
final class DemoFiles {
    private final Path folder = Files.createTempDirectory("tetra-ss-demo");
    private final Map<String, String> variables = new TreeMap<>();
    private final LabLicensing.Given licence;

    DemoFiles(Distribution shipped) throws IOException {
        folder.toFile().deleteOnExit();
        Mni network = NetworkFile.parse(NetworkFile.standard()).network();
        KeyPair vendor = Keys.generate();
        licence = new LabLicensing.Given(
                Files.writeString(
                        file("allLicence", "all.licence"),
                        LicenceFile.issue(LabLicensing.lasting(network, Terms.ALL), vendor.getPrivate())),
                Files.writeString(file("vendorKey", "public.pem"), Keys.pem(vendor.getPublic())));
        Files.writeString(
                file("tpiLicence", "tpi.licence"),
                LicenceFile.issue(LabLicensing.lasting(network, "tpi"), vendor.getPrivate()));
        Path tpi = requireNonNull(shipped.services().get("tpi"));
        rebuild(tpi, file("nextTpi", "next.jar"), "9.1.0", List.of());
        rebuild(tpi, file("brokenTpi", "broken.jar"), "9.2.0", List.of("tetra/ss/tpi/pdu/Verdict$Accepted.class"));
    }

    LabLicensing.Given licence() {
        return licence;
    }

    /** Returns the files' paths, by the names that the scripts use. */
    Map<String, String> variables() {
        return variables;
    }

    private Path file(String variable, String name) {
        Path file = folder.resolve(name);
        file.toFile().deleteOnExit();
        variables.put(variable, file.toString());
        return file;
    }

    private static void rebuild(Path shipped, Path copy, String version, List<String> leftOut) throws IOException {
        try (FileSystem jar = FileSystems.newFileSystem(Files.write(copy, Files.readAllBytes(shipped)))) {
            Path manifest = jar.getPath(JarFile.MANIFEST_NAME);
            Files.writeString(
                    manifest,
                    Files.readString(manifest).replaceFirst("Bundle-Version: .*", "Bundle-Version: " + version));
            for (String entry : leftOut) {
                Files.delete(jar.getPath(entry));
            }
        }
    }
}
