package tetra.ss.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.grant.Grants;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.Site;
import tetra.ss.api.host.Sites;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.store.Store;
import tetra.ss.api.store.Table;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.api.Application;
import tetra.ss.lab.api.RadioCall;
import tetra.ss.lab.call.Exchange;
import tetra.ss.lab.call.SwitchLoop;
import tetra.ss.lab.call.Switchboard;
import tetra.ss.lab.call.Swmi;
import tetra.ss.lab.network.GroupJournal;
import tetra.ss.lab.network.Network;
import tetra.ss.lab.radio.Air;
import tetra.ss.lab.radio.Heard;
import tetra.ss.lab.radio.Infrastructure;
import tetra.ss.lab.radio.Radio;

/** The switch and its radios, without OSGi. Thread-safe. */
public final class Lab implements AutoCloseable {
    private static final int MAX_WAIT_SECONDS = 120;

    private final Network network;
    private final LabClock clock = new LabClock();
    private final LabLicence licence = new LabLicence();
    private final SwitchLoop loop;
    private final Air air;
    private final Exchange exchange;
    private final Map<Mni, LabSites> sites = new HashMap<>();
    private final Switchboard switchboard;

    private volatile int grantBitBudget = Integer.MAX_VALUE;

    public Lab(Network network) {
        this(List.of(network));
    }

    /** Makes a lab of several networks. What does not name a network is about the first. */
    public Lab(List<Network> networks) {
        network = networks.get(0);
        loop = new SwitchLoop(this::coresIdle);
        air = new Air(new Uplink());
        networks.forEach(each -> each.users().values().forEach(air::add));
        ServiceLoader.load(Application.class, Lab.class.getClassLoader()).forEach(air::install);
        networks.forEach(each -> sites.put(each.network(), new LabSites(each, air)));
        exchange = new Exchange(networks, air, loop, clock::advancedMillis);
        switchboard = new Switchboard(exchange, () -> grantBitBudget);
    }

    public Swmi first() {
        return exchange.swmis().get(0);
    }

    public Optional<Swmi> second() {
        return exchange.swmis().stream().skip(1).findFirst();
    }

    /** Returns an identity of the first network or, if it has none such, the one of the second with that SSI. */
    public Tsi find(Tsi identity) {
        return second().filter(other ->
                        identity.mni().equals(network.network()) && network.kindOf(identity) == Directory.Kind.UNKNOWN)
                .map(other -> other.network().tsi(identity.ssi()))
                .filter(other -> kindOf(other) != Directory.Kind.UNKNOWN)
                .orElse(identity);
    }

    /** Returns the radio that {@link #find} finds. */
    public Radio radio(Tsi identity) {
        return air.radio(find(identity));
    }

    /** Tells what an identity stands for in its home network. */
    public Directory.Kind kindOf(Tsi identity) {
        return exchange.swmis().stream()
                .filter(swmi -> swmi.network().equals(identity.mni()))
                .map(swmi -> swmi.kindOf(identity))
                .findFirst()
                .orElse(Directory.Kind.UNKNOWN);
    }

    /** Tells whether a user is a member of a group, attached or not. */
    public boolean isMember(Tsi user, Tsi group) {
        return exchange.swmis().stream().anyMatch(swmi -> swmi.file().groups().isMember(user, group));
    }

    /** Has a radio register at the first site of another network. */
    public void migrate(Radio radio, Mni to) {
        if (!sites.containsKey(to) || to.equals(radio.serving())) {
            throw new IllegalArgumentException(
                    sites.containsKey(to) ? "the radio is in " + to + " already" : "there is no network " + to);
        }
        int site = sitesOf(to).all().get(0).id();
        loop.post(() -> switchboard.migrate(radio, to, site));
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
        first().connect(services);
    }

    public Sites sites() {
        return sitesOf(network.network());
    }

    public LabSites sitesOf(Mni mni) {
        return requireNonNull(sites.get(mni));
    }

    /** Adds a site, or moves it. */
    public void put(Site site) {
        sitesOf(network.network()).put(site);
        first().core().ifPresent(SupplementaryServices::sitesChanged);
    }

    /**
     * Has the first network follow another file. Radios that it describes as before keep their calls. Others are
     * switched off, or register.
     *
     * @throws IllegalArgumentException if the file is of another network
     */
    public void replace(Network next) {
        requireSameNetwork(next);
        loop.post(() -> {
            List<Radio> changed = network.users().values().stream()
                    .map(user -> air.radio(user.identity()))
                    .filter(radio -> !radio.user().equals(next.users().get(radio.identity())))
                    .toList();
            changed.forEach(radio -> switchboard.power(radio, false));
            changed.forEach(air::remove);
            List<Radio> added = next.users().values().stream()
                    .filter(user -> air.find(user.identity()).isEmpty())
                    .map(air::add)
                    .toList();
            network.replaceWith(next);
            sitesOf(network.network()).replaceWith(next.sites());
            first().core().ifPresent(SupplementaryServices::sitesChanged);
            switchboard.groupsChanged();
            added.forEach(radio -> switchboard.power(radio, true));
            air.radios().stream()
                    .filter(radio -> !sitesOf(radio.serving()).has(radio.site()))
                    .forEach(radio -> switchboard.move(
                            radio, sitesOf(radio.serving()).all().get(0).id()));
        });
    }

    /** Core and its store belong to one network, so that cannot change. */
    void requireSameNetwork(Network next) {
        if (!next.network().equals(network.network())) {
            throw new IllegalArgumentException("the file describes network " + next.network()
                    + ", but this lab and its store are network " + network.network());
        }
    }

    public void limitGrantsTo(int bits) {
        grantBitBudget = bits;
    }

    /** Limits the traffic channels of one of the first network's sites; empty for no limit. */
    public void limitChannels(int site, OptionalInt count) {
        if (!sitesOf(network.network()).has(site)) {
            throw new IllegalArgumentException("there is no site " + site);
        }
        loop.post(() -> switchboard.limitChannels(network.network(), site, count));
    }

    /** Keeps the dynamic groups and changed memberships in a folder, and takes up those that it has. */
    public void keepGroupsIn(Path folder) {
        exchange.swmis()
                .forEach(swmi -> GroupJournal.attach(swmi.file(), folder.resolve("lab-groups-" + swmi.network())));
    }

    public void move(Radio radio, int site) {
        if (!sitesOf(radio.serving()).has(site)) {
            throw new IllegalArgumentException("there is no site " + site);
        }
        loop.post(() -> switchboard.move(radio, site));
    }

    public void power(Radio radio, boolean on) {
        loop.post(() -> switchboard.power(radio, on));
    }

    /** Waits until nothing more will happen by itself. */
    public void settle() {
        loop.quiet().orTimeout(MAX_WAIT_SECONDS, TimeUnit.SECONDS).join();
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
        giveInitialGrants(network, grants, store);
    }

    /** Likewise for any network. */
    public static void giveInitialGrants(Network network, Grants grants, Store store) {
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

    private CompletionStage<Void> coresIdle() {
        return exchange.idle();
    }

    /** Takes what radios do to the switch's thread. */
    private final class Uplink implements Infrastructure {
        @Override
        public void receive(Radio from, Bits pdu) {
            Runnable task = () -> switchboard.receive(from, pdu);
            if (switchboard.isEmergency(pdu)) {
                loop.postEmergency(task);
            } else {
                loop.post(task);
            }
        }

        @Override
        public void attach(Radio radio, Tsi group, boolean attached) {
            loop.post(() -> switchboard.attach(radio, group, attached));
        }

        @Override
        public Set<Tsi> groupsOf(Tsi user) {
            return switchboard.groupsOf(user);
        }

        @Override
        public List<RadioCall> callsOf(Tsi user) {
            return switchboard.callsOf(user);
        }
    }
}
