package tetra.ss.osgi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertEquals;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import org.junit.Test;

/** The keys are made by the JDK's own tools, and thrown away. */
public class SignedJarsIT extends DeployingSwitch {
    private interface Tampering {
        void apply(FileSystem jar) throws IOException;
    }

    @Test
    public void withTrustedCertificatesOnlyAnUntouchedJarOfATrustedSignerIsTaken() throws Exception {
        install("tpi");
        keytool("-genkeypair -keyalg EC -alias authority -dname CN=Authority -ext bc:c");
        keytool("-genkeypair -keyalg EC -alias vendor -dname CN=Vendor -signer authority");
        keytool("-genkeypair -keyalg EC -alias stranger -dname CN=Authority");
        keytool("-exportcert -rfc -alias authority -file trusted.pem");
        configureDeployer(Map.of("trustedCertificates", root() + "/trusted.pem"));
        Path signed = signedBy("vendor");

        assertRefused(deployOf(Build.of("tpi", "9.2.0").in(root())), "not signed");
        assertRefused(deployOf(signedBy("stranger")), "not trusted");
        assertRefused(
                tampered(signed, jar -> Files.writeString(jar.getPath("tetra/ss/tpi/Tpi.class"), "x")),
                "altered after signing");
        assertRefused(tampered(signed, jar -> Files.delete(jar.getPath("tetra/ss/tpi/Informer.class"))), "was removed");
        assertRefused(
                tampered(signed, jar -> Files.writeString(jar.getPath("Extra.class"), "x")),
                "no signature covers Extra.class");
        assertRefused(
                tampered(signed, jar -> {
                    Path manifest = jar.getPath(JarFile.MANIFEST_NAME);
                    Files.writeString(
                            manifest,
                            Files.readString(manifest).replace("Bundle-Version: 9.2.0", "Bundle-Version: 9.9.0"));
                }),
                "altered after signing");
        assertHas(run(deployOf(signed), "ss:commit tpi"), "9.2.0: committed");

        keytool("-exportcert -rfc -alias stranger -file trusted.pem");
        assertHas(run(deployOf(signedBy("stranger")) + " dry-run"), "passes every check");
        Files.writeString(root().resolve("trusted.pem"), "");
        assertRefused(deployOf(signed), "trusted certificates");
    }

    private Path signedBy(String alias) throws Exception {
        Path jar = Build.of("tpi", "9.2.0").in(root());
        tool("jarsigner", List.of(jar.toString(), alias));
        return jar;
    }

    private String tampered(Path jar, Tampering change) throws IOException {
        Path copy = Files.copy(jar, root().resolve("tampered.jar"), StandardCopyOption.REPLACE_EXISTING);
        try (FileSystem inside = FileSystems.newFileSystem(copy)) {
            change.apply(inside);
        }
        return deployOf(copy);
    }

    private void keytool(String arguments) throws Exception {
        tool("keytool", List.of(arguments.split(" ")));
    }

    private void tool(String name, List<String> arguments) throws Exception {
        ProcessBuilder command = new ProcessBuilder(
                System.getProperty("java.home") + "/bin/" + name,
                "-J-XX:TieredStopAtLevel=1",
                "-keystore",
                "keys.p12",
                "-storepass",
                "throwaway");
        command.command().addAll(arguments);
        Process process =
                command.directory(data.getRoot()).redirectErrorStream(true).start();
        String said = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertEquals(said, 0, process.waitFor());
    }
}
