package tetra.ss.core.audit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Optional;
import tetra.ss.api.audit.AuditChain;
import tetra.ss.api.operations.Problem;

/** The key file. It lies outside the store, so that whoever can edit the store cannot seal what they wrote. */
final class AuditKey {
    private static final int MAX_FILE_BYTES = 4_096;
    private static final String REMEDY =
            "Put this node's key back into that file, from where you keep its copy; no restart is needed";

    private final Path file;
    private volatile String loaded = "";

    AuditKey(Path file) {
        this.file = file.toAbsolutePath();
    }

    /** Reads the key, first making one if the trail is still empty; throws {@link ChainEnd.Unusable}. */
    @SuppressWarnings("UnusedException") // health shows the cause
    AuditChain load(boolean trailIsEmpty) {
        try {
            if (trailIsEmpty && Files.notExists(file)) {
                create(file);
            }
            String text = read();
            AuditChain chain = new AuditChain(text);
            loaded = text;
            return chain;
        } catch (NoSuchFileException e) {
            throw unusable("is missing");
        } catch (IOException e) {
            throw unusable("cannot be read or made (" + e + ")");
        } catch (IllegalArgumentException e) {
            throw unusable("is not " + 2 * AuditChain.KEY_BYTES + " hex digits");
        }
    }

    ChainEnd.Unusable unusable(String why) {
        return new ChainEnd.Unusable("the audit key " + file + " " + why, REMEDY);
    }

    /** Says so if the file no longer holds the key that is in use. It waits for the disk. */
    Optional<Problem> lostSinceLoading() {
        boolean kept;
        try {
            kept = read().equalsIgnoreCase(loaded);
        } catch (IOException e) {
            kept = false;
        }
        return kept
                ? Optional.empty()
                : Optional.of(Problem.critical(
                        "the audit key " + file + " is gone or has changed. This node still seals with the key in its"
                                + " memory, but after a restart it will refuse listening and changes of grants",
                        REMEDY));
    }

    private String read() throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(MAX_FILE_BYTES), ISO_8859_1).strip();
        }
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
