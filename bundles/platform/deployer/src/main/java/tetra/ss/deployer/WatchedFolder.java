package tetra.ss.deployer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.osgi.framework.BundleException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tetra.ss.deployer.DeploymentRecords.Stage;
import tetra.ss.deployer.disk.AtomicFiles;

/**
 * Deploys a jar once it has stopped growing, then removes it. One that is refused stays, with the reason in a note
 * beside it, and is tried again only when it changes or the note is deleted. Not thread-safe.
 */
final class WatchedFolder {
    private static final Logger LOG = LoggerFactory.getLogger(WatchedFolder.class);

    private final Deployer deployer;
    private Map<Path, String> lastSeen = Map.of();

    WatchedFolder(Deployer deployer) {
        this.deployer = deployer;
    }

    void poll(Path folder) throws IOException, BundleException {
        Map<Path, String> seen = new HashMap<>();
        for (Path jar : AtomicFiles.list(Files.createDirectories(folder))) {
            String name = jar.getFileName().toString().toLowerCase(Locale.ROOT);
            if (name.endsWith(".jar") && !name.startsWith(".") && Files.isRegularFile(jar)) {
                String stamp = stampOf(jar);
                seen.put(jar, stamp);
                if (stamp.equals(lastSeen.get(jar))) {
                    offer(jar, stamp);
                }
            }
        }
        lastSeen = seen;
    }

    private void offer(Path jar, String stamp) throws IOException, BundleException {
        Path note = jar.resolveSibling(jar.getFileName() + ".refused");
        if (Files.isRegularFile(note) && new String(Files.readAllBytes(note), UTF_8).endsWith(stamp)) {
            return;
        }
        // Written first, so that a jar that brings the process down is not tried at every start.
        AtomicFiles.write(note, "Its deployment has not finished; see ss:history.\n" + stamp);
        String what = "watched folder, " + jar.getFileName();
        deployer.records().order(what, "");
        try {
            String said = deployer.deploy(List.of(jar), Set.of(), Set.of(Deployer.Option.NO_STEP))
                    .join();
            LOG.info("{}", said);
            deployer.records().add(Stage.DONE, what + ": " + said, "");
            if (stamp.equals(stampOf(jar))) {
                Files.delete(jar);
            }
            Files.delete(note);
        } catch (IllegalArgumentException e) {
            LOG.warn("{}", e.getMessage());
            deployer.records().add(Stage.REFUSED, what + ": " + e.getMessage(), "");
            AtomicFiles.write(note, e.getMessage() + "\n" + stamp);
        }
    }

    private static String stampOf(Path jar) throws IOException {
        return "(the jar of " + Files.size(jar) + " bytes, written " + Files.getLastModifiedTime(jar) + ")\n";
    }
}
