package tetra.ss.cli.lab;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.FrameworkUtil;

/** Adds the remote API to a running lab, for this run alone, with a new token for the lab's operator. */
final class LabApi {
    static final String BUNDLE = "tetra.ss.remote";

    private static final String SETTINGS = "remote.";
    private static final String LOOPBACK = "127.0.0.1";
    private static final String TOKEN_NAME = "lab";
    private static final Pattern JETTY = Pattern.compile(".*(felix\\.http\\.|commons-|pax-logging).*");

    private final Map<String, String> settings = new TreeMap<>();
    private final String operator;
    private final String url;

    /**
     * Refuses a port that is taken, before anything has started.
     *
     * @param labSettings loses the API's own, which are applied once its bundle is there
     */
    LabApi(int port, Map<String, String> labSettings) {
        labSettings.keySet().stream()
                .filter(name -> name.startsWith(SETTINGS))
                .toList()
                .forEach(name -> settings.put(name, requireNonNull(labSettings.remove(name))));
        operator = labSettings.getOrDefault("commands.operator", "9001");
        // Said outright, since an earlier run in the same data folder may have stored others.
        String address = settings.computeIfAbsent("remote.address", name -> LOOPBACK);
        boolean tls = !settings.computeIfAbsent("remote.keyStore", name -> "").isEmpty();
        int free = LabConsole.freePort(LOOPBACK, port, "the remote API", "--api-port");
        settings.put("remote.port", Integer.toString(free));
        url = (tls ? "https://" : "http://") + (address.contains(":") ? "[" + address + "]" : address) + ":" + free
                + "/api/v1/";
    }

    /** Jetty's logging needs these. */
    static Map<String, String> frameworkProperties() {
        return Map.of(
                "org.ops4j.pax.logging.DefaultServiceLog.level", "ERROR", "org.ops4j.pax.logging.skipJUL", "true");
    }

    String url() {
        return url;
    }

    /** Returns the token, once the API answers. */
    String start(LabFramework lab) throws IOException, BundleException {
        BundleContext framework = lab.context();
        for (Path jar : Distribution.jars(Distribution.home().resolve("console"))) {
            if (JETTY.matcher(jar.getFileName().toString()).matches()) {
                Bundle library = framework.installBundle(jar.toUri() + LabConsole.MARK);
                // Jetty's bundle is not started, since it would then open a port of its own.
                if (LabConsole.LOGGING.equals(library.getSymbolicName())) {
                    library.start(Bundle.START_TRANSIENT);
                }
            }
        }
        Bundle api = framework.installBundle(
                Distribution.home().resolve("remote/" + BUNDLE + ".jar").toUri() + LabConsole.MARK);
        new LabSettings(framework).force(settings);
        api.start(Bundle.START_TRANSIENT);
        try {
            Gogo gogo = new Gogo(framework, lab.out(), lab.err());
            String health = run(gogo, "ss:health");
            health.lines()
                    .filter(line -> line.contains("cannot listen") && line.contains(BUNDLE))
                    .findFirst()
                    .ifPresent(line -> {
                        throw new IllegalArgumentException(
                                "the remote API " + line.substring(line.indexOf("cannot listen")));
                    });
            String token = issueToken(gogo);
            framework.registerService(
                    LabApiCommands.class,
                    new LabApiCommands(url, token),
                    FrameworkUtil.asDictionary(LabApiCommands.PROPERTIES));
            return token;
        } catch (Gogo.Failure e) {
            throw new IllegalArgumentException("the remote API has no token: " + e.getMessage(), e);
        }
    }

    private String issueToken(Gogo gogo) throws Gogo.Failure {
        String held = gogo.execute("ss:grants").orElse("");
        for (String permission : List.of("grant.manage", "remote.tokens")) {
            if (!held.contains(" " + operator + " " + permission + " over")) {
                gogo.execute("ss:grant " + operator + " " + permission + " all");
            }
        }
        if (gogo.execute("ss:tokens").orElse("").lines().anyMatch(line -> line.startsWith(TOKEN_NAME + ":"))) {
            gogo.execute("ss:revoke-token " + TOKEN_NAME);
        }
        return gogo.execute("ss:issue-token " + TOKEN_NAME + " " + operator).orElseThrow();
    }

    /** A critical health fails its command, with the report as the message. */
    private static String run(Gogo gogo, String command) {
        try {
            return gogo.execute(command).orElse("");
        } catch (Gogo.Failure e) {
            return String.valueOf(e.getMessage());
        }
    }
}
