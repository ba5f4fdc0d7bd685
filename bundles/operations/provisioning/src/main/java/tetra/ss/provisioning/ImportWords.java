package tetra.ss.provisioning;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import tetra.ss.api.provisioning.Provisioning;
import tetra.ss.codec.text.Printable;

/** The words after {@code ss:import KIND "FILE"}. A wrong one is an {@link IllegalArgumentException}. */
final class ImportWords {
    static final String USAGE =
            "ss:import KIND \"FILE\" [dry-run] [encoding NAME] [sheet \"NAME\"] [column NAME \"HEADING\"|POSITION]...";

    private final Map<String, String> columns = new HashMap<>();
    private final Map<String, String> settings = new HashMap<>();
    private boolean dryRun;

    ImportWords(List<String> words) {
        for (Iterator<String> left = words.iterator(); left.hasNext(); ) {
            String word = left.next();
            String keyword = word.toLowerCase(Locale.ROOT);
            switch (keyword) {
                case "dry-run" -> dryRun = true;
                case "encoding", "sheet" -> putOnce(settings, keyword, next(left, keyword));
                case "column" -> putOnce(columns, next(left, keyword).toLowerCase(Locale.ROOT), next(left, keyword));
                default ->
                    throw new IllegalArgumentException(Printable.excerpt(word) + " is no option; write " + USAGE);
            }
        }
    }

    Provisioning.Options options(Consumer<String> progress) {
        return new Provisioning.Options(
                dryRun, Optional.ofNullable(settings.get("encoding")).map(ImportWords::charset), progress);
    }

    /** The rejected rows go beside the file or, if that folder cannot be written, among the temporary files. */
    Provisioning.Hints hints(Path file) {
        String name = String.valueOf(file.getFileName()).replaceFirst("\\.\\w{1,4}$", "") + "-rejected.csv";
        return new Provisioning.Hints(
                columns,
                Optional.ofNullable(settings.get("sheet")),
                List.of(file.resolveSibling(name), Path.of(System.getProperty("java.io.tmpdir"), name)));
    }

    private static String next(Iterator<String> left, String keyword) {
        if (!left.hasNext()) {
            throw new IllegalArgumentException("more must follow " + keyword + "; write " + USAGE);
        }
        return left.next();
    }

    private static void putOnce(Map<String, String> given, String key, String value) {
        if (given.put(key, value) != null) {
            throw new IllegalArgumentException("a file has one " + Printable.escape(key));
        }
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    Printable.excerpt(name) + " is not an encoding such as utf-8 or windows-1251", e);
        }
    }
}
