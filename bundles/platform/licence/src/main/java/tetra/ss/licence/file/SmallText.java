package tetra.ss.licence.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import tetra.ss.codec.text.Printable;

/** Reads licences and keys, which are ASCII, however Windows or a mailer has saved them. */
public final class SmallText {
    private static final int MAX_BYTES = 64 << 10;
    private static final Pattern SPACES = Pattern.compile("[\\h\\uFEFF\\x1A]+");

    private SmallText() {}

    /** Throws {@link IllegalArgumentException}, naming the file and the cause. */
    public static String read(Path file) {
        String name = Printable.escape(file.toString());
        if (!Files.isRegularFile(file)) {
            throw new IllegalArgumentException(name + (Files.exists(file) ? ": not a file" : ": no such file"));
        }
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        } catch (IOException e) {
            throw new IllegalArgumentException(
                    name + ": cannot be read (" + e.getClass().getSimpleName() + ")", e);
        }
        if (bytes.length > MAX_BYTES) {
            throw new IllegalArgumentException(name + ": larger than " + (MAX_BYTES >> 10) + " KiB");
        }
        if (bytes.length < 2) {
            return "";
        }
        // UTF-16 shows in its mark, or else in the zero half of an ASCII character.
        if (bytes[0] == (byte) 0xFF || bytes[1] == 0) {
            return new String(bytes, StandardCharsets.UTF_16LE);
        }
        return new String(bytes, bytes[0] == (byte) 0xFE || bytes[0] == 0 ? StandardCharsets.UTF_16BE : UTF_8);
    }

    /** Returns the lines that are not blank, with single spaces inside and none round them. */
    static List<String> lines(String text) {
        return text.lines()
                .map(line -> SPACES.matcher(line).replaceAll(" ").strip())
                .filter(line -> !line.isEmpty())
                .toList();
    }
}
