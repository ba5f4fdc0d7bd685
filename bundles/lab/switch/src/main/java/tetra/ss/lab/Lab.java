package tetra.ss.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.host.Site;
import tetra.ss.api.host.Sites;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;
import tetra.ss.codec.bits.Bits;
import tetra.ss.lab.call.Exchange;
import tetra.ss.lab.call.SwitchLoop;
import tetra.ss.lab.call.Switchboard;
import tetra.ss.lab.network.Network;
import tetra.ss.lab.radio.Air;
import tetra.ss.lab.radio.Heard;
import tetra.ss.lab.radio.Radio;
import tetra.ss.lab.terminal.AsTerminal;

/** The switch and its radios, without OSGi. Thread-safe. */
public final class Lab implements AutoCloseable {
    private static final int LONGEST_WAIT_SECONDS = 120;

    private final Network network;
    private final LabClock clock = new LabClock();
    private final LabLicence licence = new LabLicence();
    private final SwitchLoop loop;
    private final Air air;
    private final LabSites sites;
    private final Switchboard switchboard;
    private volatile @Nullable SupplementaryServices core;
    private volatile int grantBitBudget = Integer.MAX_VALUE;

    public Lab(Network network) {
        this.network = network;
        loop = new SwitchLoop(() -> {
            SupplementaryServices services = core;
            return services == null ? completedFuture(null) : services.idle();
        });
        air = new Air(network, this::receive);
        air.radios().forEach(radio -> radio.install(new AsTerminal()));
        sites = new LabSites(network, air);
        switchboard = new Switchboard(new Exchange(network, air, loop, () -> core), () -> grantBitBudget);
    }

    public Network network() {
        return network;
    }

    public LabClock clock() {
        return clock;
    }

    public LabLicence licence() {
        return licence;
    }

    public Air air() {
        return air;
    }

    public Switchboard switchboard() {
        return switchboard;
    }

    /** Connects the switch to core, or with null disconnects it. */
    public void connect(@Nullable SupplementaryServices services) {
        core = services;
    }

    public Sites sites() {
        return sites;
    }

    /** Adds a site, or moves it. */
    public void put(Site site) {
        sites.put(site);
        Optional.ofNullable(core).ifPresent(SupplementaryServices::sitesChanged);
    }

    public void limitGrantsTo(int bits) {
        grantBitBudget = bits;
    }

    public void move(Radio radio, int site) {
        if (!sites.has(site)) {
            throw new IllegalArgumentException("there is no site " + site);
        }
        loop.post(() -> switchboard.move(radio, site));
    }

    public void power(Radio radio, boolean on) {
        loop.post(() -> switchboard.power(radio, on));
    }

    /** Waits until nothing more will happen by itself. */
    public void settle() {
        loop.quiet().orTimeout(LONGEST_WAIT_SECONDS, TimeUnit.SECONDS).join();
    }

    /** Does something to a quiet network, and returns what the radios heard until it was quiet again. */
    public List<Heard> observe(Runnable action) {
        settle();
        air.takeHeard();
        action.run();
        settle();
        return air.takeHeard();
    }

    /** Gives the grants of the network file, each once in the life of the store, so that a revoked one stays so. */
    public void giveInitialGrants(Grants grants, Store store) {
        Table given = store.table("lab.grants");
        List<CompletableFuture<Void>> writes = new ArrayList<>();
        for (Network.InitialGrant grant : network.grants()) {
            byte[] text = (grant.holder() + " " + grant.permission() + " " + grant.over()).getBytes(UTF_8);
            long key = UUID.nameUUIDFromBytes(text).getMostSignificantBits();
            if (given.get(key).isEmpty()) {
                writes.add(
                        grants.grant(grant.holder(), grant.holder(), grant.permission(), grant.over(), Optional.empty())
                                .thenCompose(made -> store.commit(List.of(given.put(key, text))))
                                .toCompletableFuture());
            }
        }
        writes.forEach(CompletableFuture::join);
    }

    @Override
    public void close() {
        loop.close();
    }

    private void receive(Radio from, Bits pdu) {
        loop.post(() -> switchboard.receive(from, pdu));
    }
}
