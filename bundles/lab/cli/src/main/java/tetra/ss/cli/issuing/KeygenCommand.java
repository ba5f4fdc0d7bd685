package tetra.ss.cli.issuing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyPair;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import tetra.ss.codec.text.Printable;
import tetra.ss.licence.file.Keys;

/** {@code tetra-ss licence keygen}. */
@Command(
        name = "keygen",
        description = "Writes private.pem, which signs licences, and public.pem, which switches trust.")
public final class KeygenCommand implements Callable<Integer> {
    @Parameters(paramLabel = "DIR", description = "Made if it is missing. Keys in it are never replaced.")
    Path folder = Path.of("");

    @Override
    public Integer call() throws IOException {
        Path secret = Files.createDirectories(folder).resolve("private.pem");
        Path open = folder.resolve("public.pem");
        for (Path file : List.of(secret, open)) {
            if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
                throw new IllegalArgumentException(
                        Printable.escape(file + " exists already, and licences may depend on it"));
            }
        }
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.createFile(
                    secret, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        }
        KeyPair pair = Keys.generate();
        Files.writeString(secret, Keys.pem(pair.getPrivate()));
        Files.writeString(open, Keys.pem(pair.getPublic()));
        return 0;
    }
}
