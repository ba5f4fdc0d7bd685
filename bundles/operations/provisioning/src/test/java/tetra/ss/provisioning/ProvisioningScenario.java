package tetra.ss.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tetra.ss.rig.Rig.DISPATCHER;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import tetra.ss.api.provisioning.Provisioning;
import tetra.ss.api.request.RefusedException;
import tetra.ss.api.request.Requester;
import tetra.ss.as.As;
import tetra.ss.as.AsConfig;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;
import tetra.ss.tpi.Tpi;

/** The lab with TPI, AS and provisioning installed. */
abstract class ProvisioningScenario {
    @RegisterExtension
    final Rig rig = new Rig(
            "user 1006 site 1",
            "unsubscribed 1006 as",
            "unsubscribed 1006 tpi",
            "user 1000001 site 1",
            "user 20000..21999 site 1");

    @TempDir
    Path folder;

    Tpi tpi;
    As as;
    Provisioner provisioner;

    @BeforeEach
    void install() {
        tpi = rig.install(new Tpi(rig.core()));
        as = rig.install(new As(rig.core(), rig.lab().sites(), Configs.of(AsConfig.class, Map.of())));
        provisioner = new Provisioner(
                rig.lab().network(), rig.core().grants(), rig.lab().clock());
        provisioner.addSource(tpi);
        provisioner.addSource(as);
    }

    Path file(byte[] contents) {
        try {
            return Files.write(Files.createTempFile(folder, "rows", ".csv"), contents);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Provisioning.Report load(String kind, String text) {
        return load(DISPATCHER, kind, text.getBytes(UTF_8));
    }

    Provisioning.Report load(Requester user, String kind, byte[] contents) {
        return provisioner.importRows(user, kind, file(contents), Provisioning.Options.PLAIN);
    }

    /** Imports as the command does, with these words after the file's name. */
    Provisioning.Report load(String kind, Path file, String... words) {
        ImportWords given = new ImportWords(List.of(words));
        return provisioner.importRows(DISPATCHER, kind, file, given.options(line -> {}), given.hints(file));
    }

    String export(String kind) {
        return export(DISPATCHER, kind);
    }

    String export(Requester user, String kind) {
        StringBuilder out = new StringBuilder();
        provisioner.exportRows(user, kind, out);
        return out.toString();
    }

    /** Asserts that a file is refused with these words, and changes nothing. */
    void refused(String kind, String text, String... words) {
        String before = export(kind);
        assertThatThrownBy(() -> load(kind, text))
                .isInstanceOf(RefusedException.class)
                .hasMessageContainingAll(words);
        assertThat(export(kind)).isEqualTo(before);
    }
}
