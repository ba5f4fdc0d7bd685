package tetra.ss.deployer.disk;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JarSourceTest {
    @TempDir
    Path folder;

    @Test
    void anArchiveOffersItsBundlesAndWritesOnlyInTheStagingFolder() throws IOException {
        JarSource source = read(tar(3, "r/README.md", "r/bundles/a.jar", "r/lib/b.jar", "r/../c.jar"));

        assertThat(source.asked()).isEmpty();
        assertThat(source.offered()).map(JarArchive::nameOf).containsExactly("a.jar", "c.jar");
        assertThat(source.offered())
                .allSatisfy(
                        jar -> assertThat(jar).hasParent(folder.resolve("jars")).hasSize(3));
    }

    @Test
    void anArchiveThatIsCutAnywhereIsRefused() throws IOException {
        byte[] whole = Files.readAllBytes(tar(3, "r/bundles/a.jar", "r/services/b.jar"));
        for (int length = 0; length < whole.length; length++) {
            Path cut = Files.write(folder.resolve("cut.tar.gz"), Arrays.copyOf(whole, length));
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> read(cut))
                    .withMessageContaining("not a whole archive");
        }
    }

    @Test
    void aJarPastTheLimitIsRefusedBeforeItIsRead() throws IOException {
        Path huge = tar((64 << 20) + 1, "r/bundles/a.jar");
        assertThatIllegalArgumentException().isThrownBy(() -> read(huge)).withMessage("larger than 64 MiB");
    }

    private JarSource read(Path file) throws IOException {
        return JarSource.of(List.of(file), new JarArchive(folder));
    }

    /** Each file claims that size, and has one block. */
    private Path tar(int size, String... names) throws IOException {
        Path file = folder.resolve("release.tar.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
            for (String name : names) {
                out.write(Arrays.copyOf(name.getBytes(US_ASCII), 124));
                out.write(Arrays.copyOf("%011o".formatted(size).getBytes(US_ASCII), 512 - 124));
                out.write(new byte[512]);
            }
            out.write(new byte[1024]);
        }
        return file;
    }
}
