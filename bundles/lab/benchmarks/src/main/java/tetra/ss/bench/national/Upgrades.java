package tetra.ss.bench.national;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import tetra.ss.al.api.AmbienceListening;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.operations.Status;
import tetra.ss.dl.api.DiscreetListening;

/**
 * Upgrades every service in turn under requests, with the deployer and then without, and then core and the store.
 * Arguments: the filled folder of 100,000 users, the number of upgrades, and the milliseconds between them.
 */
public final class Upgrades {
    private static final int UPGRADES_PER_NEW_CORE = 10;
    private static final int UPGRADES_PER_PLAIN_UPDATE = 5;
    private static final double SLOT_MICROS = 14_170;

    /** One way to put a jar in a bundle's place. */
    private interface Way {
        void upgrade(String bundle, Path jar) throws Exception;
    }

    private final Figures figures = new Figures();
    private final Interrogators radios = new Interrogators();
    private final Path data;
    private final int pauseMillis;

    private Upgrades(Path data, int pauseMillis) {
        this.pauseMillis = pauseMillis;
        this.data = data;
    }

    public static void main(String[] arguments) throws Exception {
        new Upgrades(Path.of(arguments[0]), Integer.parseInt(arguments[2])).measure(Integer.parseInt(arguments[1]));
    }

    private void measure(int upgrades) throws Exception {
        try (FelixSwitch host = new FelixSwitch(data, new Country(CallPath.FEW), Installed.ALL, radios)) {
            for (int radio = 0; radio < Interrogators.RADIOS; radio++) {
                Population.grant(host, Country.user(radio), AmbienceListening.LISTEN);
                Population.grant(host, Country.user(radio), DiscreetListening.LISTEN);
            }
            radios.learnAnswers(host.service(SupplementaryServices.class));
            List<String> services = host.services();
            Way plainUpdate = (bundle, jar) -> {
                host.bundleOf(bundle).update(Files.newInputStream(jar));
                host.awaitActive();
            };
            long lost =
                    underTraffic(host, services, services.size(), host::deploy).lost();
            lost += report("upgradeDeployer", underTraffic(host, services, upgrades, host::deploy));
            int plain = upgrades / UPGRADES_PER_PLAIN_UPDATE;
            lost += report("upgradePlainUpdate", underTraffic(host, services, plain, plainUpdate));
            int platform = Math.max(Replacements.PLATFORM.size(), upgrades / UPGRADES_PER_NEW_CORE);
            lost += report("upgradeCoreAndStore", underTraffic(host, Replacements.PLATFORM, platform, host::deploy));
            figures.report("upgradesThroughDeployer", (double) upgrades);
            figures.report("upgradesOfCoreAndStore", (double) platform);
            figures.report("upgradeLostRequests", (double) lost);
        }
    }

    private Interrogators.Tally underTraffic(FelixSwitch host, List<String> bundles, int count, Way way)
            throws Exception {
        List<Path> jars = new ArrayList<>();
        for (int upgrade = 0; upgrade < count; upgrade++) {
            jars.add(FelixSwitch.newVersionOf(data, bundles.get(upgrade % bundles.size())));
        }
        FutureTask<Boolean> upgrades = new FutureTask<>(() -> {
            for (int upgrade = 0; upgrade < count; upgrade++) {
                way.upgrade(bundles.get(upgrade % bundles.size()), jars.get(upgrade));
                TimeUnit.MILLISECONDS.sleep(pauseMillis);
            }
            return true;
        });
        new Thread(upgrades, "upgrades").start();
        Interrogators.Tally tally = radios.askUntil(upgrades, host.service(SupplementaryServices.class));
        upgrades.get();
        if (tally.lost() > 0) {
            System.err.println(tally.lost() + " lost; core counts "
                    + host.service(Status.class).counters());
        }
        Figures.check(
                host.bundleOf(bundles.get((count - 1) % bundles.size()))
                                .getVersion()
                                .getMicro()
                        == FelixSwitch.VERSIONS.get(),
                "the last upgrade is not running");
        return tally;
    }

    private long report(String name, Interrogators.Tally tally) {
        figures.report(name + "Requests", (double) tally.sent());
        figures.report(name + "P99Micros", Figures.percentile(tally.micros(), 99));
        figures.report(name + "MaxMicros", Figures.percentile(tally.micros(), 100));
        figures.report(
                name + "WithinSlotPercent",
                100.0
                        * Arrays.stream(tally.micros())
                                .filter(micros -> micros <= SLOT_MICROS)
                                .count()
                        / tally.sent());
        return tally.lost();
    }
}
