package tetra.ss.cli.lab;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Dictionary;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.metatype.AttributeDefinition;
import org.osgi.service.metatype.MetaTypeInformation;
import org.osgi.service.metatype.MetaTypeService;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.text.Printable;
import tetra.ss.lab.network.NetworkFile;

/** Puts settings into Configuration Admin, once Metatype has vouched for them. {@code al.dialect} is in PID {@code tetra.ss.al}. */
final class LabSettings {
    private static final String PID_PREFIX = "tetra.ss.";

    private final SortedMap<String, AttributeDefinition> known = new TreeMap<>();
    private final ConfigurationAdmin admin;

    LabSettings(BundleContext framework) {
        admin = framework.getService(framework.getServiceReference(ConfigurationAdmin.class));
        MetaTypeService metatype = framework.getService(framework.getServiceReference(MetaTypeService.class));
        for (Bundle bundle : framework.getBundles()) {
            MetaTypeInformation described = metatype.getMetaTypeInformation(bundle);
            for (String pid : described == null ? new String[0] : described.getPids()) {
                if (pid.startsWith(PID_PREFIX)) {
                    for (AttributeDefinition setting : requireNonNull(described)
                            .getObjectClassDefinition(pid, null)
                            .getAttributeDefinitions(-1)) {
                        known.put(pid.substring(PID_PREFIX.length()) + "." + setting.getID(), setting);
                    }
                }
            }
        }
    }

    /** Applies the lab's own choices where nothing is stored, then the given settings. */
    void apply(Path data, Map<String, String> given, boolean production) throws IOException {
        given.forEach(this::check);
        // Also in production, since no command would work without an operator.
        set("commands.operator", "9001", false);
        Map<String, String> lenient = new TreeMap<>();
        lenient.put("commands.allowUserChange", "true");
        // A cold JVM on a busy machine is slow, and the lab must give the same bits all the same.
        lenient.put("core.hangMillis", "10000");
        // A script sends in a moment what a radio would in minutes.
        lenient.put("core.radioRequestsPerSecond", "0");
        known.keySet().stream()
                .filter(name -> name.endsWith(".provisionalPdus"))
                .forEach(name -> lenient.put(name, "true"));
        for (Map.Entry<String, String> setting : lenient.entrySet()) {
            if (production) {
                unset(setting.getKey());
            } else {
                set(setting.getKey(), setting.getValue(), false);
            }
        }
        Map<String, String> forced = new TreeMap<>();
        forced.put("store.file", data.resolve("store.db").toString());
        forced.put("core.auditKeyFile", data.resolve("audit.key").toString());
        forced.put("licence.folder", LabLicensing.folder(data).toString());
        forced.put("licence.trust", LabLicensing.trust(data).toString());
        forced.put("deployer.home", data.resolve("deployer").toString());
        forced.put("deployer.watchedFolder", data.resolve("deploy").toString());
        forced.putAll(given);
        for (Map.Entry<String, String> setting : forced.entrySet()) {
            set(setting.getKey(), setting.getValue(), true);
        }
    }

    /** Applies the settings of a bundle that was installed after the start. */
    void force(Map<String, String> given) throws IOException {
        given.forEach(this::check);
        for (Map.Entry<String, String> setting : given.entrySet()) {
            set(setting.getKey(), setting.getValue(), true);
        }
    }

    /** Returns the network that the stored settings make the lab run. */
    Mni network() throws IOException {
        Dictionary<String, Object> values =
                admin.getConfiguration(PID_PREFIX + "lab", "?").getProperties();
        String file = values == null ? "" : Objects.toString(values.get("network"), "");
        return (file.isEmpty() ? NetworkFile.parse(NetworkFile.standard()) : NetworkFile.read(Path.of(file))).network();
    }

    private void check(String name, String value) {
        AttributeDefinition setting = known.get(name);
        if (setting == null) {
            throw new WrongUsage("There is no setting " + Printable.excerpt(name) + ". There are: "
                    + String.join(", ", known.keySet()));
        }
        List<String> choices = setting.getType() == AttributeDefinition.BOOLEAN
                ? List.of("true", "false")
                : List.of(Objects.requireNonNullElse(setting.getOptionValues(), new String[0]));
        String problem = "";
        if (!choices.isEmpty()) {
            problem = choices.contains(value) ? "" : "it is one of " + String.join(", ", choices);
        } else if (setting.getType() == AttributeDefinition.INTEGER) {
            problem = value.matches("-?\\d{1,9}") ? setting.validate(value) : "it is a whole number";
        }
        if (problem != null && !problem.isEmpty()) {
            throw new WrongUsage(name + " cannot be " + Printable.excerpt(value) + ": " + problem.replace("%", ""));
        }
    }

    @SuppressWarnings("JdkObsolete") // Configuration Admin takes a Dictionary
    private void set(String name, String value, boolean replace) throws IOException {
        int dot = name.lastIndexOf('.');
        Configuration configuration = admin.getConfiguration(PID_PREFIX + name.substring(0, dot), "?");
        Dictionary<String, Object> values =
                Objects.requireNonNullElseGet(configuration.getProperties(), Hashtable::new);
        if (replace || values.get(name.substring(dot + 1)) == null) {
            values.put(name.substring(dot + 1), value);
            configuration.updateIfDifferent(values);
        }
    }

    /** An earlier run in the same data folder may have stored it. */
    private void unset(String name) throws IOException {
        int dot = name.lastIndexOf('.');
        Configuration configuration = admin.getConfiguration(PID_PREFIX + name.substring(0, dot), "?");
        Dictionary<String, Object> values = configuration.getProperties();
        if (values != null && values.remove(name.substring(dot + 1)) != null) {
            configuration.update(values);
        }
    }
}
