package tetra.ss.lab.network;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.slf4j.LoggerFactory;

/** Keeps the changes to a network's groups in a file, as a real switch keeps its subscriber data. */
public final class GroupJournal {
    private GroupJournal() {}

    /** Repeats the changes that the file has, and adds every later one to it. */
    public static void attach(Network network, Path file) {
        try {
            if (Files.exists(file)) {
                String text = Files.readString(file);
                // A killed lab may have left half a line.
                String whole = text.substring(0, text.lastIndexOf('\n') + 1);
                whole.lines().forEach(line -> network.groups().replay(line, network));
                if (whole.length() < text.length()) {
                    Files.writeString(file, whole);
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        network.groups().noteChangesIn(line -> append(file, line));
    }

    private static void append(Path file, String line) {
        try {
            Files.writeString(file, line + "\n", CREATE, APPEND);
        } catch (IOException e) {
            LoggerFactory.getLogger(GroupJournal.class)
                    .error("A change of a group will be lost at the next start: {}", e.toString());
        }
    }
}
