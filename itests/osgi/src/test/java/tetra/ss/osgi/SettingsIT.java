package tetra.ss.osgi;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertTrue;

import java.io.File;
import java.io.IOException;
import java.util.Dictionary;
import java.util.Hashtable;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.Test;
import org.osgi.framework.Bundle;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import tetra.ss.api.operations.Status;

public class SettingsIT extends RunningSwitch {
    @Test
    public void everyBundleNamesABadEditAndCarriesOnAlsoAfterARestart() throws Exception {
        for (String service : new String[] {"al", "as", "dl"}) {
            install(service);
        }
        String[][] edits = {
            {"core", "holdMillis", "70000"},
            {"store", "timeoutMillis", "2s"},
            {"al", "tellAffectedUser", "yes"},
            {"as", "restrictRestauration", "true"},
            {"dl", "provisionalPdus", "ture"},
            {"licence", "folder", ""},
            {"deployer", "probationSeconds", "-1"},
            {"metrics", "port", "94640"},
            {"commands", "allowUserChange", "maybe"}
        };
        Status core = service(Status.class);
        for (String[] edit : edits) {
            change(edit[0], edit[1], edit[2]);
            expect(edit[0], edit[0] + " WARN", edit[1], '"' + edit[2] + '"');
        }
        change("store", "url", "jdbc:postgres:password=hunter2");
        expect("store", "the settings are refused", "url");
        assertFalse(run("(ss:health)").contains("hunter2"));
        assertSame("no edit restarts core", core, service(Status.class));

        for (String name : new String[] {"store", "core", "licence"}) {
            Bundle bundle = bundleNamed(name);
            bundle.stop();
            bundle.start();
        }

        expect("core", "core WARN", "holdMillis is taken as \"60000\"");
        expect("database", "database OK", data.getRoot().toString());
        expect("al", "service al is active", "tellAffectedUser is taken as \"true\"");
        change("al", "tellAffectedUser", "true ");
        expect("al", "al OK");

        change("deployer", "watchedFolder", data.newFile("not a folder").toString());
        expect("deployer", "cannot use the watched folder", "not a folder");

        change("core", "auditKeyFile", data.getRoot() + "/other.key");
        eventually("the key has moved", new File(data.getRoot(), "other.key")::exists);
    }

    @Test
    public void onlyAnotherStoreRestartsCore() throws Exception {
        Status core = service(Status.class);
        change("store", "timeoutMillis", "3s");
        expect("store", "store WARN", "timeoutMillis");
        change("store", "timeoutMillis", "3000");
        expect("store", "store OK");
        assertSame(core, service(Status.class));

        File other = new File(data.getRoot(), "other.db");
        configure("store", Map.of("file", other.toString()));

        expect("database", "database OK", other.toString());
        eventually("core is back", () -> context.getServiceReference(Status.class) != null);
        assertTrue(other.exists());
        assertEquals("store OK", run("(ss:health store)").substring(0, 8));
    }

    private void change(String name, String key, String value) throws IOException {
        Configuration configuration = service(ConfigurationAdmin.class).getConfiguration("tetra.ss." + name, "?");
        Dictionary<String, Object> values =
                Objects.requireNonNullElse(configuration.getProperties(), new Hashtable<>());
        values.put(key, value);
        configuration.update(values);
    }

    private void expect(String check, String... texts) throws Exception {
        try {
            eventually(
                    String.join(", ", texts),
                    () -> Stream.of(texts).allMatch(run("(ss:health " + check + ")")::contains));
        } catch (AssertionError e) {
            throw new AssertionError(run("(ss:health)"), e);
        }
    }
}
