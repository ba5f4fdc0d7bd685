package tetra.ss.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import tetra.ss.api.request.Refusal;
import tetra.ss.api.request.RefusedException;

/** One parser of a {@link GroupFuzz}. It may refuse an input only as {@link #accepts} allows. */
public record Parser(String name, List<byte[]> seeds, Check check) {
    public interface Check {
        /** Returns whether the input was accepted. */
        boolean run(byte[] input) throws IOException;
    }

    public static Parser ofText(String name, Consumer<String> parse, String... seeds) {
        return new Parser(name, ParserFuzz.utf8(seeds), input -> {
            parse.accept(new String(input, UTF_8));
            return true;
        });
    }

    /** Gives one parser for the whole archive, and one for each entry, which is packed again with a right checksum. */
    public static List<Parser> ofZip(String name, byte[] zip, Check check) throws IOException {
        Map<String, byte[]> entries = new LinkedHashMap<>();
        try (ZipInputStream in = new ZipInputStream(new ByteArrayInputStream(zip))) {
            for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
                entries.put(entry.getName(), in.readAllBytes());
            }
        }
        List<Parser> parsers = new ArrayList<>(List.of(new Parser(name, List.of(zip), check)));
        entries.forEach((entry, contents) -> parsers.add(new Parser(name + " " + entry, List.of(contents), input -> {
            Map<String, byte[]> changed = new LinkedHashMap<>(entries);
            changed.put(entry, input);
            return check.run(zip(changed));
        })));
        return parsers;
    }

    public static byte[] zip(Map<String, byte[]> entries) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(bytes)) {
            out.setLevel(Deflater.NO_COMPRESSION);
            for (Map.Entry<String, byte[]> each : entries.entrySet()) {
                ZipEntry entry = new ZipEntry(each.getKey());
                entry.setTime(0);
                out.putNextEntry(entry);
                out.write(each.getValue());
            }
        }
        return bytes.toByteArray();
    }

    boolean accepts(byte[] input) {
        try {
            return check.run(input);
        } catch (IllegalArgumentException | RefusedException refusal) {
            if (refusal instanceof RefusedException refused && refused.reason() == Refusal.FAILED) {
                throw new AssertionError(name + " blames itself for bad input", refusal);
            }
            ParserFuzz.assertLinesFitToShow(refusal);
            return false;
        } catch (IOException | RuntimeException fault) {
            throw new AssertionError(name + " threw " + fault, fault);
        }
    }
}
