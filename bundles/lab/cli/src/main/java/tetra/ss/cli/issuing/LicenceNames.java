package tetra.ss.cli.issuing;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.Iterator;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tetra.ss.licence.file.Terms;

/** The features and limits that the services on the class path declare. Picocli makes these for the help. */
final class LicenceNames {
    private static final String DECLARED_IN = "META-INF/tetra-ss/licence.properties";
    private static final Pattern SPACES = Pattern.compile("\\s+");

    static final class Features implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Stream.concat(declared("features"), Stream.of("isi", Terms.ALL))
                    .iterator();
        }
    }

    static final class Limits implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return declared("limits").iterator();
        }
    }

    private LicenceNames() {}

    private static Stream<String> declared(String key) {
        return LicenceNames.class
                .getClassLoader()
                .resources(DECLARED_IN)
                .flatMap(file -> SPACES.splitAsStream(read(file).getProperty(key, "")))
                .filter(name -> !name.isEmpty())
                .distinct()
                .sorted();
    }

    private static Properties read(URL file) {
        try (InputStream in = file.openStream()) {
            Properties declared = new Properties();
            declared.load(in);
            return declared;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
