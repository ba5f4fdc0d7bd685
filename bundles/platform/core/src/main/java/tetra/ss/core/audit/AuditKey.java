package tetra.ss.core.audit;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.util.HexFormat;
import tetra.ss.api.audit.AuditChain;

/** The key file. It lies outside the store, so that whoever can edit the store cannot seal what they wrote. */
final class AuditKey {
    private AuditKey() {}

    /** Reads the key, first making one if the trail is still empty. */
    static AuditChain load(Path file, boolean trailIsEmpty) throws IOException {
        if (trailIsEmpty && Files.notExists(file)) {
            create(file.toAbsolutePath());
        }
        return new AuditChain(Files.readString(file));
    }

    private static void create(Path file) throws IOException {
        byte[] key = new byte[AuditChain.KEY_BYTES];
        new SecureRandom().nextBytes(key);
        Path folder = Files.createDirectories(requireNonNull(file.getParent()));
        // A temporary file is readable by its owner alone, and the rename leaves no half-written key behind a crash.
        Path draft = Files.createTempFile(folder, "audit", ".tmp");
        Files.writeString(
                draft, HexFormat.of().formatHex(key) + "\n", StandardOpenOption.WRITE, StandardOpenOption.SYNC);
        Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    }
}
