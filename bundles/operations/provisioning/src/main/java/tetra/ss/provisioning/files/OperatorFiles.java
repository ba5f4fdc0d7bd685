package tetra.ss.provisioning.files;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;
import tetra.ss.codec.text.Printable;

/** Writes new files whole or not at all, and puts faults into words. */
public final class OperatorFiles {
    /** For when something that no budget counts, such as another bundle of the switch, has filled the heap. */
    public static final String OUT_OF_MEMORY = "the heap is full; try again later, or raise -Xmx";

    /** Writes a file's contents, flushing whatever it wraps round the stream. */
    @FunctionalInterface
    public interface Contents<T> {
        T writeTo(OutputStream out) throws IOException;
    }

    private OperatorFiles() {}

    /** Makes a file that only its owner can read. It appears once it is whole and synced, and never replaces another. */
    public static <T> T create(Path given, Contents<T> contents) {
        Path file = given.toAbsolutePath();
        Path folder = file.getParent();
        try {
            if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
                throw new FileAlreadyExistsException(file.toString());
            }
            if (folder == null || !Files.isDirectory(folder)) {
                throw new IOException("there is no such folder");
            }
            Path draft = Files.createTempFile(folder, ".tetra-ss", ".tmp");
            try {
                T result = fill(draft, contents);
                publish(draft, file);
                sync(folder);
                return result;
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException | UncheckedIOException e) {
            throw new RefusedException(Refusal.FAILED, "cannot write " + show(given) + ": " + describe(e));
        } catch (OutOfMemoryError e) {
            throw new RefusedException(Refusal.BUSY, "cannot write " + show(given) + ": " + OUT_OF_MEMORY);
        }
    }

    public static String show(Path file) {
        return Printable.quote(file.toString());
    }

    /** Says what went wrong in words, where the JDK's message is only the file's name. */
    public static String describe(Exception fault) {
        Throwable cause = fault instanceof UncheckedIOException ? requireNonNull(fault.getCause()) : fault;
        if (cause instanceof FileAlreadyExistsException) {
            return "it exists already; choose another name, or remove it first";
        }
        return cause instanceof AccessDeniedException
                ? "permission denied"
                : Printable.escape(Objects.requireNonNullElse(cause.getMessage(), "it ends too early"));
    }

    private static <T> T fill(Path draft, Contents<T> contents) throws IOException {
        try (FileChannel channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
            OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel));
            T result = contents.writeTo(out);
            out.flush();
            channel.force(true);
            return result;
        }
    }

    /** A link fails if the name has been taken meanwhile, where a rename would look first and then replace. */
    private static void publish(Path draft, Path file) throws IOException {
        try {
            Files.createLink(file, draft);
        } catch (UnsupportedOperationException | FileSystemException noLink) {
            Files.move(draft, file);
        }
    }

    private static void sync(Path folder) {
        try (FileChannel channel = FileChannel.open(folder)) {
            channel.force(true);
        } catch (IOException expected) {
            // Windows cannot open a folder.
        }
    }
}
