package tetra.ss.commands.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives a scope its Karaf ACL before its first command is offered. An ACL that is there already is left alone. */
final class KarafAcls {
    private static final Logger LOG = LoggerFactory.getLogger(KarafAcls.class);
    private static final String PID = "org.apache.karaf.command.acl.";

    private final ConfigurationAdmin admin;
    private final Path etc;

    KarafAcls(ConfigurationAdmin admin, String etc) {
        this.admin = admin;
        this.etc = Path.of(etc);
    }

    /** Throws if it cannot be done, so that the scope's commands are not offered. */
    void protect(String scope, boolean ofService) {
        try {
            Configuration acl = admin.getConfiguration(PID + scope, "?");
            if (acl.getProperties() != null) {
                return;
            }
            Path file = etc.resolve(PID + scope + ".cfg");
            boolean written = Files.exists(file);
            String text = written ? new String(Files.readAllBytes(file), UTF_8) : shipped(scope, ofService);
            Properties rules = new Properties();
            rules.load(new StringReader(text));
            Map<String, Object> values = new HashMap<>();
            rules.forEach((key, value) -> values.put(key.toString(), value));
            // Karaf would take a second to find the file.
            acl.update(FrameworkUtil.asDictionary(values));
            if (!written) {
                write(file, text);
            }
        } catch (IOException e) {
            throw new UncheckedIOException("the commands of " + scope + " have no ACL, and are not offered", e);
        }
    }

    private static void write(Path file, String text) {
        try {
            Files.writeString(file, text, StandardOpenOption.CREATE_NEW);
        } catch (IOException e) {
            LOG.warn("The ACL holds, but {} cannot be written: {}", file, e.toString());
        }
    }

    private static String shipped(String scope, boolean ofService) throws IOException {
        String own = "/acl/" + scope + ".cfg";
        String name =
                KarafAcls.class.getResource(own) != null ? own : ofService ? "/acl/any.service.cfg" : "/acl/any.cfg";
        try (InputStream text = requireNonNull(KarafAcls.class.getResourceAsStream(name))) {
            return new String(text.readAllBytes(), UTF_8);
        }
    }
}
