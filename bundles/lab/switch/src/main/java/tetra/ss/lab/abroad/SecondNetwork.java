package tetra.ss.lab.abroad;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.isi.IsiInbox;
import tetra.ss.api.isi.IsiLink;
import tetra.ss.api.isi.IsiProfiles;
import tetra.ss.api.licence.Entitlements;
import tetra.ss.api.operations.Status;
import tetra.ss.api.store.Store;
import tetra.ss.codec.identity.Mni;
import tetra.ss.lab.Lab;
import tetra.ss.lab.LabAdapter;
import tetra.ss.lab.LabConnection;
import tetra.ss.lab.LabLicence;
import tetra.ss.lab.call.Swmi;
import tetra.ss.lab.network.SparePorts;

/** Starts network 901-2 when it is first needed, and peers the two networks over SIP on loopback. */
@Component(service = SecondNetwork.class, immediate = true)
public final class SecondNetwork {
    private static final String PID_PREFIX = "tetra.ss.";
    /** Marks the link's settings as the lab's own, which it may replace. With a dot, it is not taken for a setting. */
    private static final String MADE_BY_LAB = "made.by.lab";

    private static final String MADE_BY_LAB_0_1 = "lab";

    private static final int PEERING_SECONDS = 30;

    private final BundleContext bundle;
    private final Lab lab;
    private final ConfigurationAdmin admin;
    private volatile @Nullable SecondFramework framework;

    @Activate
    public SecondNetwork(BundleContext bundle, @Reference LabConnection connection, @Reference ConfigurationAdmin admin)
            throws IOException {
        this.bundle = bundle;
        this.admin = admin;
        lab = connection.lab();
        unpeer();
        lab.second().ifPresent(swmi -> swmi.startOnDemand(() -> start(swmi)));
    }

    /** Returns the second network's framework, having started it if need be. */
    public BundleContext context() {
        lab.second()
                .orElseThrow(() -> new IllegalArgumentException("this lab has one network"))
                .wake();
        return Optional.ofNullable(framework)
                .orElseThrow(() -> new IllegalArgumentException("the second network did not start"))
                .context();
    }

    @Deactivate
    void stop() throws IOException {
        lab.second().ifPresent(swmi -> {
            swmi.startOnDemand(null);
            swmi.connect(null);
        });
        Optional.ofNullable(framework).ifPresent(SecondFramework::close);
        unpeer();
    }

    private void start(Swmi swmi) {
        Path data = bundle.getDataFile(swmi.network().toString()).toPath();
        try {
            SecondFramework second = new SecondFramework(
                    bundle, Path.of(System.getProperty("tetra.ss.home", ".")), data.resolve("framework"));
            framework = second;
            ConfigurationAdmin there = second.service(ConfigurationAdmin.class);
            Mni first = lab.network().network();
            configure(there, "store", Map.of("file", data.resolve("store.db").toString()));
            configure(
                    there,
                    "core",
                    Map.of("auditKeyFile", data.resolve("audit.key").toString()));
            if (isLenient()) {
                configure(there, "core", Map.of("hangMillis", 10_000, "radioRequestsPerSecond", 0));
            }
            configure(there, "commands", Map.of("operator", first.tsi(9001).toString()));
            for (Configuration settings : settings(isLenient() ? "(provisionalPdus=*)" : "(provisionalPdus=true)")) {
                String service = settings.getPid().replace(PID_PREFIX, "");
                configure(there, service, Map.of("provisionalPdus", true));
            }
            String firstAddress = spareAddress();
            String secondAddress = spareAddress();
            configure(there, "sip", peering(secondAddress, first, firstAddress));
            second.context().registerService(Entitlements.class, new LabLicence(), null);
            LabAdapter.publish(second.context(), lab, swmi);
            second.startProduct();
            Lab.giveInitialGrants(swmi.file(), second.service(Grants.class), second.service(Store.class));
            swmi.connectWithIsi(new Swmi.Core(
                    second.service(SupplementaryServices.class),
                    second.service(IsiInbox.class),
                    second.service(IsiProfiles.class),
                    second.service(Status.class)));
            if (linkSettings().isEmpty()) {
                configure(admin, "sip", peering(firstAddress, swmi.network(), secondAddress));
                awaitLink(swmi.network());
            }
        } catch (BundleException | IOException e) {
            throw new IllegalStateException("network " + swmi.network() + " did not start: " + e.getMessage(), e);
        }
    }

    /** Configuration Admin delivers settings on a thread of its own. */
    private void awaitLink(Mni peer) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PEERING_SECONDS);
        ServiceReference<IsiLink> reference = bundle.getServiceReference(IsiLink.class);
        IsiLink link = reference == null ? null : bundle.getService(reference);
        while (link != null && link.securityClassOf(peer).isEmpty() && System.nanoTime() - deadline < 0) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
        }
        if (reference != null) {
            bundle.ungetService(reference);
        }
    }

    /** The ports of an earlier run mean nothing now. */
    private void unpeer() throws IOException {
        for (Configuration settings : linkSettings()) {
            if (settings.getProperties().get(MADE_BY_LAB) != null
                    || settings.getProperties().get(MADE_BY_LAB_0_1) != null) {
                settings.delete();
            }
        }
    }

    private List<Configuration> linkSettings() throws IOException {
        return settings("(&(service.pid=" + PID_PREFIX + "sip)(peers=*))");
    }

    private List<Configuration> settings(String filter) throws IOException {
        try {
            Configuration[] found = admin.listConfigurations(filter);
            return found == null ? List.of() : List.of(found);
        } catch (InvalidSyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    private Map<String, Object> peering(String own, Mni peer, String peerAddress) {
        Map<String, Object> link = new HashMap<>(
                Map.of("listen", own, "peers", new String[] {peer + " " + peerAddress + " 2"}, MADE_BY_LAB, true));
        if (isLenient()) {
            // A cold JVM on a busy machine is slow, and the lab must give the same bits all the same.
            link.put("timeoutMillis", 10_000);
        }
        return link;
    }

    /** False under {@code lab --production}. */
    private boolean isLenient() {
        return !Boolean.parseBoolean(bundle.getProperty("tetra.ss.lab.production"));
    }

    private static String spareAddress() {
        return "tcp://127.0.0.1:" + SparePorts.next();
    }

    private static void configure(ConfigurationAdmin admin, String name, Map<String, Object> settings)
            throws IOException {
        Configuration configuration = admin.getConfiguration(PID_PREFIX + name, "?");
        Map<String, Object> all = new HashMap<>(settings);
        Optional.ofNullable(configuration.getProperties())
                .ifPresent(given -> FrameworkUtil.asMap(given).forEach(all::putIfAbsent));
        configuration.update(FrameworkUtil.asDictionary(all));
    }
}
