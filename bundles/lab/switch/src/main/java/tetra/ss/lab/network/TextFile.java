package tetra.ss.lab.network;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import tetra.ss.codec.text.Printable;

/** Reads a file that a person wrote: UTF-8, or UTF-16 with a byte-order mark. */
public final class TextFile {
    private static final int MAX_BYTES = 16 << 20;

    private TextFile() {}

    /** Returns the text without its mark; throws {@link IllegalArgumentException}, naming the file and the cause. */
    public static String read(Path file) {
        String name = Printable.escape(file.toString());
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        } catch (NoSuchFileException e) {
            throw new IllegalArgumentException(name + ": no such file", e);
        } catch (IOException e) {
            throw new IllegalArgumentException(name + ": cannot be read (" + e.getMessage() + ")", e);
        }
        if (bytes.length > MAX_BYTES) {
            throw new IllegalArgumentException(name + ": larger than " + (MAX_BYTES >> 20) + " MiB");
        }
        try {
            String text =
                    charsetOf(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
            if (text.indexOf('\0') < 0) {
                return text.startsWith("\uFEFF") ? text.substring(1) : text;
            }
        } catch (CharacterCodingException expected) {
            // A code page cannot be told from the bytes, so it is not guessed.
        }
        throw new IllegalArgumentException(name + ": not UTF-8 text; save it as UTF-8");
    }

    private static Charset charsetOf(byte[] bytes) {
        int mark = bytes.length < 2
                ? 0
                : Short.toUnsignedInt(ByteBuffer.wrap(bytes).getShort());
        return mark == 0xFEFF || mark == 0xFFFE ? StandardCharsets.UTF_16 : UTF_8;
    }
}
