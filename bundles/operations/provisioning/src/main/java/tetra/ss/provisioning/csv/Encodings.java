package tetra.ss.provisioning.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells a file's encoding from its bytes. */
final class Encodings {
    static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    private static final int HEAD_BYTES = 4_096;
    private static final int BUFFER_BYTES = 1 << 16;

    /**
     * What Windows-1252 text all but never spells in UTF-8: letters of Western Europe, typographic marks, the euro, a
     * letter of Eastern Europe within a word, or two characters of any other script.
     */
    private static final Pattern TELLING =
            Pattern.compile("[\\u00C0-\\u00FF\\u2000-\\u203F\\u20AC]|[a-z][\\u0100-\\u017F]|\\P{ASCII}{2}");

    private Encodings() {}

    /** A byte-order mark outranks what the operator has said. */
    static Charset of(Source source, Optional<Charset> stated) throws IOException {
        byte[] head;
        try (InputStream in = source.open()) {
            head = in.readNBytes(HEAD_BYTES);
        }
        String start = HexFormat.of().formatHex(head, 0, Math.min(head.length, 4));
        if (start.equals("504b0304") || start.equals("d0cf11e0")) {
            throw new IllegalArgumentException("this is a workbook or an archive; save the sheet as CSV");
        }
        Optional<Charset> known = marked(start).or(() -> stated).or(() -> unmarkedUtf16(head));
        return known.isPresent() ? known.get() : eightBit(source);
    }

    private static Optional<Charset> marked(String start) {
        return Stream.of(
                        Map.entry("efbbbf", "UTF-8"),
                        Map.entry("fffe0000", "UTF-32LE"),
                        Map.entry("0000feff", "UTF-32BE"),
                        Map.entry("fffe", "UTF-16LE"),
                        Map.entry("feff", "UTF-16BE"))
                .filter(mark -> start.startsWith(mark.getKey()))
                .map(mark -> Charset.forName(mark.getValue()))
                .findFirst();
    }

    /** Headings, digits and separators are ASCII, so UTF-16 has many zero bytes, nearly all on one side. */
    private static Optional<Charset> unmarkedUtf16(byte[] head) {
        int[] zeros = new int[2];
        for (int at = 0; at < head.length; at++) {
            zeros[at % 2] += head[at] == 0 ? 1 : 0;
        }
        if (Math.abs(zeros[0] - zeros[1]) <= head.length / 32) {
            return Optional.empty();
        }
        return Optional.of(zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
    }

    /** A file that is partly UTF-8 is read as that, so that its other rows are refused and not silently garbled. */
    private static Charset eightBit(Source source) throws IOException {
        CharsetDecoder decoder = UTF_8.newDecoder();
        ByteBuffer bytes = ByteBuffer.allocate(BUFFER_BYTES);
        CharBuffer chars = CharBuffer.allocate(BUFFER_BYTES);
        long sound = 0;
        long broken = 0;
        try (InputStream in = source.open()) {
            for (boolean end = false; !end; bytes.compact()) {
                int read = in.readNBytes(bytes.array(), bytes.position(), bytes.remaining());
                end = read == 0;
                bytes.position(bytes.position() + read).flip();
                for (CoderResult result = decoder.decode(bytes, chars, end);
                        result.isError();
                        result = decoder.decode(bytes, chars, end)) {
                    broken++;
                    bytes.position(bytes.position() + result.length());
                }
                if (TELLING.matcher(chars.flip()).find()) {
                    return UTF_8;
                }
                sound += chars.chars().filter(unit -> unit > Byte.MAX_VALUE).count();
                chars.clear();
            }
        }
        return broken > 0 && broken >= sound ? WINDOWS_1252 : UTF_8;
    }
}
