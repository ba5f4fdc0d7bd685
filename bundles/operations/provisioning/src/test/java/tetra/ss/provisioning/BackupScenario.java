package tetra.ss.provisioning;

import static tetra.ss.rig.Rig.DISPATCHER;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import tetra.ss.as.As;
import tetra.ss.as.AsConfig;
import tetra.ss.dl.Dl;
import tetra.ss.dl.DlConfig;
import tetra.ss.provisioning.backup.Backups;
import tetra.ss.rig.Configs;
import tetra.ss.rig.Rig;
import tetra.ss.tpi.Tpi;

/** The lab with DL and back-ups too. */
abstract class BackupScenario extends ProvisioningScenario {
    Dl dl;
    Backups backups;

    @BeforeEach
    void installBackups() {
        dl = rig.install(new Dl(rig.core(), Configs.of(DlConfig.class, Map.of("provisionalPdus", true))));
        backups = backupsOf(rig);
    }

    static Backups backupsOf(Rig rig) {
        Backups made = new Backups(
                rig.lab().network(),
                rig.store(),
                rig.core().grants(),
                rig.core(),
                rig.lab().clock());
        List.of(
                        new Tpi(rig.core()),
                        new As(rig.core(), rig.lab().sites(), Configs.of(AsConfig.class, Map.of())),
                        new Dl(rig.core(), Configs.of(DlConfig.class, Map.of())))
                .forEach(made::addOwner);
        return made;
    }

    Path backUp(String name) {
        Path file = folder.resolve(name);
        backups.backUp(DISPATCHER, file);
        return file;
    }

    String restore(Path file) {
        String report = backups.restore(DISPATCHER, file, false);
        rig.lab().settle();
        return report;
    }

    /** Returns every exported row, in an order that does not depend on grants' ids. */
    List<String> everything() {
        return provisioner.kinds().stream()
                .flatMap(kind -> export(kind).lines())
                .sorted()
                .toList();
    }
}
