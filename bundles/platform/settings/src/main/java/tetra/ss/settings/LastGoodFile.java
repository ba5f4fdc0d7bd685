package tetra.ss.settings;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the last good values over a restart. Losing the file costs only that: the defaults then take their place. */
final class LastGoodFile {
    private static final Logger LOG = LoggerFactory.getLogger(LastGoodFile.class);
    private static final String END_OF_ITEM = "\0";

    private final @Nullable Path file;

    /** @param file null to keep nothing */
    LastGoodFile(@Nullable Path file) {
        this.file = file;
    }

    /** In the framework's own data area, because an upgrade installs a new bundle with an empty one. */
    static LastGoodFile of(BundleContext bundle, Class<?> type) {
        File found = bundle.getBundle(Constants.SYSTEM_BUNDLE_ID)
                .getBundleContext()
                .getDataFile(bundle.getBundle().getSymbolicName() + "-" + type.getSimpleName() + ".last-good");
        return new LastGoodFile(found == null ? null : found.toPath());
    }

    Map<String, List<String>> read() {
        Map<String, List<String>> values = new HashMap<>();
        if (file == null || !Files.exists(file)) {
            return values;
        }
        Properties stored = new Properties();
        try (InputStream in = Files.newInputStream(file)) {
            stored.load(in);
        } catch (IOException | IllegalArgumentException e) {
            LOG.warn("The last good settings in {} cannot be read: {}", file, e.toString());
            return values;
        }
        for (String key : stored.stringPropertyNames()) {
            List<String> items = List.of(stored.getProperty(key).split(END_OF_ITEM, -1));
            values.put(key, items.subList(0, items.size() - 1));
        }
        return values;
    }

    void write(Map<String, List<String>> values) {
        if (file == null) {
            return;
        }
        Properties stored = new Properties();
        values.forEach((key, items) -> stored.setProperty(
                key, items.stream().map(item -> item + END_OF_ITEM).collect(Collectors.joining())));
        try {
            // A temporary file is its owner's alone, and a value may hold a password.
            Path next = Files.createTempFile(Files.createDirectories(file.getParent()), "settings", null);
            try (FileOutputStream out = new FileOutputStream(next.toFile())) {
                stored.store(out, null);
                out.getFD().sync();
                Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(next);
            }
        } catch (IOException e) {
            LOG.warn("The last good settings cannot be kept in {}: {}", file, e.toString());
        }
    }
}
