package tetra.ss.remote.http;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.jspecify.annotations.Nullable;
import tetra.ss.remote.json.Json;

/** A request's body, within its limit: in memory, or in a temporary file that only this process's user can read. */
public final class Body implements AutoCloseable {
    private static final int CHUNK_BYTES = 8_192;

    private final byte[] bytes;
    private final @Nullable Path file;
    private final byte[] digest;

    private Body(byte[] bytes, @Nullable Path file, byte[] digest) {
        this.bytes = bytes;
        this.file = file;
        this.digest = digest;
    }

    public static Body inMemory(InputStream in, int maxBytes) throws IOException {
        byte[] bytes = in.readNBytes(maxBytes + 1);
        checkLength(bytes.length, maxBytes);
        return new Body(bytes, null, sha256().digest(bytes));
    }

    public static Body inFile(InputStream in, int maxBytes) throws IOException {
        Path file = Files.createTempFile("upload", "");
        MessageDigest digest = sha256();
        try (OutputStream out = new DigestOutputStream(Files.newOutputStream(file), digest)) {
            byte[] chunk = new byte[CHUNK_BYTES];
            long total = 0;
            for (int read = in.read(chunk); read >= 0; read = in.read(chunk)) {
                total += read;
                checkLength(total, maxBytes);
                out.write(chunk, 0, read);
            }
        } catch (IOException | RuntimeException e) {
            Files.delete(file);
            throw e;
        }
        return new Body(new byte[0], file, digest.digest());
    }

    public static void checkLength(long length, int maxBytes) {
        if (length > maxBytes) {
            throw new ApiException(413, "TOO_LARGE", "the body may have at most " + maxBytes + " bytes");
        }
    }

    public static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Returns the JSON. No body at all is an empty object. */
    public JsonNode json() {
        return bytes.length == 0 ? Json.object() : Json.parse(bytes);
    }

    public int length() {
        return bytes.length;
    }

    public Path file() {
        return requireNonNull(file);
    }

    byte[] digest() {
        return digest.clone();
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            Files.deleteIfExists(file);
        }
    }
}
