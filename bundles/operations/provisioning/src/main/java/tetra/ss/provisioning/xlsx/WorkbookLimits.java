package tetra.ss.provisioning.xlsx;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Measures a workbook before the library reads it, since a small archive can unpack to more than the heap holds. */
final class WorkbookLimits {
    private static final int MAX_PARTS = 10_000;
    private static final int MAX_UNPACKED_MEBIBYTES = 1_024;
    private static final int MAX_ROW_BYTES = 4 << 20;

    /** The shortest entry of the table of texts, 17 bytes, becomes a string of about 50. */
    private static final int HEAP_PER_BYTE = 3;

    private static final int MAX_COLUMN_LETTERS = 3;
    private static final int ROW_END = 'r' << 24 | 'o' << 16 | 'w' << 8 | '>';
    private static final int REFERENCE = ' ' << 24 | 'r' << 16 | '=' << 8 | '"';
    private static final Pattern NOT_READ =
            Pattern.compile("/(media|embeddings|drawings|pivotcache|externallinks)/|calcchain|comments|\\.bin$");

    private WorkbookLimits() {}

    /** Refuses with an {@link IllegalArgumentException}. A workbook's texts and styles may fill a quarter of the heap. */
    static void check(Path file, long heapBytes) throws IOException {
        try (ZipFile zip = new ZipFile(file.toFile())) {
            if (zip.getEntry("[Content_Types].xml") == null || zip.getEntry("xl/workbook.bin") != null) {
                throw new SheetCopy.Refused(
                        "this is an archive, or a workbook other than .xlsx; save the sheet as .xlsx or CSV");
            }
            if (zip.size() > MAX_PARTS) {
                throw new SheetCopy.Refused("the workbook has more than " + MAX_PARTS + " parts");
            }
            long unpacked = 0;
            long held = 0;
            for (ZipEntry part : Collections.list(zip.entries())) {
                String name = part.getName().toLowerCase(Locale.ROOT);
                if (NOT_READ.matcher(name).find()) {
                    continue;
                }
                unpacked += part.getSize();
                held += name.contains("worksheets/") ? 0 : HEAP_PER_BYTE * part.getSize();
                if (part.getSize() < 0 || unpacked < 0 || unpacked > (long) MAX_UNPACKED_MEBIBYTES << 20) {
                    throw new SheetCopy.Refused("the workbook unpacks to more than " + MAX_UNPACKED_MEBIBYTES
                            + " MiB; save the sheet as CSV");
                }
                if (held > heapBytes / 4) {
                    throw new SheetCopy.Refused("there is not enough memory: the workbook's texts need a heap of "
                            + (1 + ((4 * held) >> 20)) + " MiB; save the sheet as CSV, or raise -Xmx");
                }
                try (InputStream in = zip.getInputStream(part)) {
                    scan(in, part.getSize(), name.contains("worksheets/"));
                }
            }
        }
    }

    /** The library holds a whole row, with a place for each column up to the last that it names. */
    private static void scan(InputStream in, long declared, boolean isSheet) throws IOException {
        byte[] buffer = new byte[1 << 16];
        long at = 0;
        long rowStart = 0;
        long textStart = 0;
        int lastFour = 0;
        int letters = -1;
        for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
            for (int next = 0; isSheet && next < read; next++) {
                byte unit = buffer[next];
                long here = at + next;
                lastFour = lastFour << Byte.SIZE | Byte.toUnsignedInt(unit);
                letters = letters >= 0 && Character.isLetter(unit) ? letters + 1 : -1;
                if (lastFour == REFERENCE) {
                    letters = 0;
                }
                textStart = unit == '<' ? here : textStart;
                long length = here - (lastFour == ROW_END ? rowStart : textStart);
                if (length > MAX_ROW_BYTES || letters > MAX_COLUMN_LETTERS) {
                    throw new SheetCopy.Refused("a row of the workbook is too long");
                }
                rowStart = lastFour == ROW_END ? here : rowStart;
            }
            at += read;
            if (at > declared) {
                throw new IOException("a part is longer than the archive says");
            }
        }
    }
}
