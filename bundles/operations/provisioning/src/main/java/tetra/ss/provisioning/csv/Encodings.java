package tetra.ss.provisioning.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Tells a file's encoding from its bytes. */
final class Encodings {
    static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    private static final int HEAD_BYTES = 4_096;
    private static final int BUFFER_CHARS = 1 << 16;
    private static final char NOT_TEXT = '\uFFFD';

    /** A row that long is refused in any encoding. */
    private static final int MAX_LINE_CHARS = 2 * CsvReader.MAX_ROW_CHARS;

    /** Four in each row of the longest file. That many settle it, and each is slow to decode. */
    private static final int MAX_BROKEN = 8_000_000;

    private Encodings() {}

    /** A byte-order mark outranks what the operator has said. */
    static Charset of(ByteSource source, Optional<Charset> stated) throws IOException {
        byte[] head;
        try (InputStream in = source.open()) {
            head = in.readNBytes(HEAD_BYTES);
        }
        String start = HexFormat.of().formatHex(head, 0, Math.min(head.length, 4));
        if (start.equals("504b0304") || start.equals("d0cf11e0")) {
            throw new IllegalArgumentException(
                    "this is an old .xls workbook, one with a password, or an archive; save the sheet as .xlsx or CSV");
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
    private static Charset eightBit(ByteSource source) throws IOException {
        char[] chars = new char[BUFFER_CHARS];
        long sound = 0;
        long broken = 0;
        int lineChars = 0;
        char last = ' ';
        try (Reader in = new InputStreamReader(source.open(), UTF_8)) {
            for (int read = in.read(chars);
                    read > 0 && lineChars < MAX_LINE_CHARS && broken < MAX_BROKEN;
                    read = in.read(chars)) {
                for (int at = 0; at < read; at++) {
                    char unit = chars[at];
                    lineChars = unit == '\n' || unit == '\r' ? 0 : lineChars + 1;
                    if (unit == NOT_TEXT) {
                        broken++;
                        continue;
                    }
                    if (unit > Byte.MAX_VALUE) {
                        if (showsUtf8(last, unit)) {
                            return UTF_8;
                        }
                        sound++;
                    }
                    last = unit;
                }
            }
        }
        return broken > 0 && broken >= sound ? WINDOWS_1252 : UTF_8;
    }

    /**
     * What Windows-1252 text all but never spells in UTF-8: letters of Western Europe, typographic marks, the euro, a
     * letter of Eastern Europe within a word, or two characters of any other script.
     */
    private static boolean showsUtf8(char last, char unit) {
        return (unit >= 0xC0 && unit <= 0xFF)
                || (unit >= 0x2000 && unit <= 0x203F)
                || unit == 0x20AC
                || (unit >= 0x100 && unit <= 0x17F && last >= 'a' && last <= 'z')
                || (last > Byte.MAX_VALUE && !Character.isLowSurrogate(unit));
    }
}
