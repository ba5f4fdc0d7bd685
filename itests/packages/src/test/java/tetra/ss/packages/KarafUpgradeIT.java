package tetra.ss.packages;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One stock Karaf on PostgreSQL, from release 0.1.0 through the deployer's upgrades and newer kars to a restart. */
@Tag("karaf")
class KarafUpgradeIT {
    private static final String TODAY = Packages.VERSION;
    private static final Pattern ROW =
            Pattern.compile("(?m)^ *\\d+\\W+(\\w+)\\W+\\d+\\W+([\\d.]+)\\W+tetra\\.ss\\.([\\w.]+)");

    @TempDir
    Path folder;

    private Karaf karaf;
    private Path home;

    @Test
    void upgradesOutlastKarsFeaturesAndARestart() throws Exception {
        home = Packages.unpackInto(folder);
        try (Postgres postgres = new Postgres();
                Karaf started = new Karaf(folder)) {
            karaf = started;
            karaf.append("etc/tetra.ss.commands.cfg", "operator = 9001");
            karaf.append("etc/tetra.ss.store.cfg", "url = " + postgres.url());
            karaf.append("etc/tetra.ss.licence.cfg", "trust = " + Kars.RELEASED.resolve("data/public.pem"));
            // Limits that a loaded machine cannot reach.
            karaf.append("etc/tetra.ss.core.cfg", "hangMillis = 60000", "requestTimeoutMillis = 120000");
            karaf.append("etc/tetra.ss.deployer.cfg", "activationSeconds = 60", "probationSeconds = 3600");
            karaf.start();
            release010HasTwoVersionsOfTpi();
            theNewDeployerSaysSoAndMendsIt();
            todaysArchiveIsDeployedAndRolledBack();
            todaysKarsUpgradeIt();
            committedUpgradesOutlastOtherKars();
            aKillOnProbationUndoesANewerKar();
        }
    }

    private void release010HasTwoVersionsOfTpi() throws Exception {
        run(
                install(Kars.of("base", "0.1.0", folder)),
                "bundle:install -s "
                        + Kars.RELEASED.resolve("tetra.ss.lab.minimal.jar").toUri(),
                install(Kars.of("tpi", "0.1.0", folder)),
                "ss:licence add " + Kars.RELEASED.resolve("data/city.licence"),
                "ss:grant 9001 tpi.manage all",
                "tpi:define 1001 Anna",
                deploy(Kars.RELEASED.resolve("tetra.ss.tpi.jar"), "0.1.1"),
                "ss:commit tpi",
                install(Kars.of("monitoring", "0.1.0", folder)));
        assertThat(bundles()).contains("tpi 0.1.0", "tpi 0.1.1");
    }

    private void theNewDeployerSaysSoAndMendsIt() throws Exception {
        run("bundle:update tetra.ss.deployer "
                + home.resolve("bundles/tetra.ss.deployer.jar").toUri());
        assertThat(run("echo (ss:health)")).contains("CRITICAL", "several versions are active: {tetra.ss.tpi=");
        run(deploy(Kars.RELEASED.resolve("tetra.ss.tpi.jar"), "0.1.1"));
        assertServes("tpi 0.1.1", "core 0.1.0");
    }

    /** The audit key and the deployer's files move out of Karaf's data folder meanwhile, and 0.1.0 must find them again. */
    private void todaysArchiveIsDeployedAndRolledBack() throws Exception {
        run(
                "ss:deploy " + Packages.FOLDER.resolve("tetra-ss-" + TODAY + ".tar.gz"),
                "ss:commit release",
                "feature:refresh");
        assertServes("tpi " + TODAY, "core " + TODAY, "handover " + TODAY);
        run("ss:rollback release", "ss:commit release", "ss:grant 9001 audit.read all");
        assertServes("tpi 0.1.1", "core 0.1.0");
    }

    private void todaysKarsUpgradeIt() throws Exception {
        assertThat(run(install(Kars.shipped("base"))))
                .contains("on probation", "replace tetra.ss.codec 0.1.0 -> " + TODAY, "refresh tetra.ss.tpi");
        assertServes("tpi 0.1.1", "core " + TODAY, "deployer " + TODAY);
        run(install(Kars.shipped("tpi")), "kar:uninstall tetra-ss-tpi-0.1.0", "kar:uninstall tetra-ss-base-0.1.0");
        assertServes("tpi " + TODAY, "core " + TODAY);
    }

    private void committedUpgradesOutlastOtherKars() throws Exception {
        run(
                deploy(home.resolve("services/tetra.ss.tpi.jar"), "9.0.1"),
                "ss:commit tpi",
                deploy(home.resolve("bundles/tetra.ss.core.jar"), "9.0.1"),
                "ss:commit core");

        run(install(Kars.shipped("as")));
        assertServes("tpi 9.0.1", "core 9.0.1", "as " + TODAY);
        assertThat(run("audit:search permission ss.deploy"))
                .contains("kar:install tetra-ss-as-" + TODAY + ": ordered; by karaf:alice");
        run("ss:undeploy as", "feature:refresh");
        assertThat(bundles()).noneMatch(bundle -> bundle.startsWith("as "));
        assertThat(karaf.log()).doesNotContain("Stopping bundles");

        run("kar:uninstall tetra-ss-as-" + TODAY, "kar:uninstall tetra-ss-tpi-" + TODAY);
        assertThat(bundles()).noneMatch(bundle -> bundle.startsWith("tpi "));
        run(install(Kars.shipped("tpi")));
        assertServes("tpi 9.0.1", "core 9.0.1");
    }

    private void aKillOnProbationUndoesANewerKar() throws Exception {
        run(install(Kars.of("base", "9.1.0", folder)));
        assertServes("tpi 9.0.1", "core 9.1.0", "api 9.1.0", "deployer 9.1.0");
        karaf.close();
        karaf.start();
        karaf.await("ss:history core", "rolled back: the switch stopped in mid-change");
        run("feature:refresh", "kar:uninstall tetra-ss-base-9.1.0", install(Kars.shipped("as")));
        assertServes("tpi 9.0.1", "core 9.0.1", "api " + TODAY, "deployer " + TODAY, "as " + TODAY);
        assertThat(karaf.home().resolve("etc/org.apache.karaf.features.xml"))
                .content()
                .contains("Licensed to the Apache");
    }

    /** These versions are active, no bundle is there twice, and the name that release 0.1.0 stored is served. */
    private void assertServes(String... versions) throws Exception {
        karaf.await("echo (tpi:interrogate 1001)", "\"Anna\"");
        List<String> bundles = bundles();
        assertThat(bundles).contains(versions);
        assertThat(bundles).map(bundle -> bundle.replaceFirst(" .*", "")).doesNotHaveDuplicates();
        assertThat(karaf.run("echo (ss:health)")).contains("tpi OK", "core OK", "database OK", "versions OK");
    }

    /** Returns each of ours as {@code NAME VERSION}, followed by its state unless it is active. */
    private List<String> bundles() throws Exception {
        return ROW.matcher(run("bundle:list -s"))
                .results()
                .map(row -> (row.group(3) + " " + row.group(2) + " " + row.group(1)).replace(" Active", ""))
                .toList();
    }

    private static String install(Path kar) {
        return "kar:install " + kar.toUri();
    }

    private String deploy(Path jar, String version) throws IOException {
        return "ss:deploy " + Kars.withVersion(jar, version, folder);
    }

    /** Karaf only prints a failure to install a kar. */
    private String run(String... commands) throws Exception {
        String said = karaf.run(commands);
        assertThat(said).doesNotContain("Exception", "refused");
        return said;
    }
}
