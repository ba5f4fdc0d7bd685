package tetra.ss.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import tetra.ss.api.grant.Grant;
import tetra.ss.provisioning.backup.Backups;
import tetra.ss.rig.Rig;

/** Restores damaged back-ups, and so reads every service's stored values. What is restored must be fit to use. */
class BackupFuzzTest extends SwitchFuzz {
    private static final String AREAS = """
            {"type":"Feature","properties":{"name":"North"},
             "geometry":{"type":"Polygon","coordinates":[[[9,52],[14,52],[14,54],[9,52]]]}}""";

    private final Backups backups =
            new Backups(rig.lab().network(), rig.store(), rig.core().grants(), rig.core(), rig.clock());

    @Override
    protected List<Parser> parsers() throws IOException {
        running.run("as:import " + file("areas.geojson", AREAS.getBytes(UTF_8)));
        running.run("as:define 1001 4 named North");
        running.services.forEach(backups::addOwner);
        backups.setTrail(rig.core().trail());
        Path sound = folder.resolve("sound.zip");
        backups.backUp(Rig.DISPATCHER, sound);
        return Parser.ofZip("a back-up", Files.readAllBytes(sound), this::restore);
    }

    @Override
    protected int mutants() {
        return 60;
    }

    private boolean restore(byte[] archive) {
        List<Grant> held = rig.core().grants().list();
        backups.restore(Rig.DISPATCHER, file("backup.zip", archive), false);
        running.giveBack(held);
        running.useDefinitions();
        return true;
    }
}
