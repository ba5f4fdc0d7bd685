package tetra.ss.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.util.HexFormat;

/** The name that a node gives itself where none is set. It must last, because the node's audit chain goes by it. */
final class NodeName {
    private NodeName() {}

    static String keptIn(Path file) {
        try {
            if (Files.notExists(file)) {
                Path draft =
                        Files.createTempFile(Files.createDirectories(requireNonNull(file.getParent())), "node", ".tmp");
                String name = "node-" + HexFormat.of().toHexDigits(new SecureRandom().nextInt());
                Files.writeString(draft, name + "\n", StandardOpenOption.WRITE, StandardOpenOption.SYNC);
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            }
            return Files.readString(file).strip();
        } catch (IOException e) {
            throw new IllegalStateException("cannot keep this node's name in " + file + ": " + e, e);
        }
    }
}
