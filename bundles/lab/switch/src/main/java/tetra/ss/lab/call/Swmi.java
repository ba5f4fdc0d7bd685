package tetra.ss.lab.call;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Traffic;
import tetra.ss.api.host.Directory;
import tetra.ss.api.host.RunningCall;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.api.isi.IsiHost;
import tetra.ss.api.isi.IsiInbox;
import tetra.ss.api.isi.IsiProfiles;
import tetra.ss.api.operations.Status;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;
import tetra.ss.lab.network.Network;

/** One network's switch, as its own core sees it. The lab's networks share their call control, and nothing else. */
public final class Swmi implements Directory, IsiHost {
    /** The core of a network. */
    public record Core(SupplementaryServices services, IsiInbox inbox, IsiProfiles profiles, Status status) {}

    private final Network own;
    private final Exchange exchange;
    private volatile @Nullable SupplementaryServices services;
    private volatile @Nullable Core connection;
    private @Nullable Runnable starter;

    Swmi(Network own, Exchange exchange) {
        this.own = own;
        this.exchange = exchange;
    }

    /** Returns the network's own subscriber data. */
    public Network file() {
        return own;
    }

    /** Connects the switch to a core that takes no part in the ISI, or with null disconnects it. */
    public void connect(@Nullable SupplementaryServices core) {
        connection = null;
        services = core;
    }

    public void connectWithIsi(Core core) {
        connection = core;
        services = core.services();
    }

    /** Tells the core that is connected of this network's calls, as a standby does when it becomes the active switch. */
    public void reportCalls() {
        if (exchange.calls().isEmpty()) {
            core().ifPresent(core -> core.takeOver(List.of()));
        } else {
            exchange.loop.post(() -> core().ifPresent(core -> core.takeOver(runningCalls())));
        }
    }

    private List<RunningCall> runningCalls() {
        return exchange.calls().stream()
                .filter(call -> call.networks.contains(this) && !call.released)
                .map(call -> new RunningCall(asSeenHere(call), call.isConnected(), listenersOf(call)))
                .toList();
    }

    private Call asSeenHere(LabCall call) {
        return controller(call.call).equals(network()) || call.networks.size() == 1
                ? call.call
                : call.call.toBuilder().coverage(call.coverageIn(network())).build();
    }

    private Set<Tsi> listenersOf(LabCall call) {
        return call.listeners.entrySet().stream()
                .filter(user ->
                        call.attachedBy.getOrDefault(user.getKey(), Set.of()).contains(network()))
                .map(Map.Entry::getValue)
                .collect(Collectors.toSet());
    }

    /** Leaves the start of this network's core until something needs it. */
    public synchronized void startOnDemand(@Nullable Runnable start) {
        starter = start;
    }

    /** Starts this network's core, if that is still to do. Never call it on a core's thread. */
    public synchronized void wake() {
        Runnable start = starter;
        starter = null;
        if (start != null) {
            start.run();
        }
    }

    public Optional<SupplementaryServices> core() {
        return Optional.ofNullable(services);
    }

    Optional<Core> isi() {
        return Optional.ofNullable(connection);
    }

    @Override
    public Mni network() {
        return own.network();
    }

    @Override
    public Kind kindOf(Tsi identity) {
        if (identity.mni().equals(network())) {
            return own.kindOf(identity);
        }
        Kind kind = exchange.network.kindOf(identity);
        return (kind == Kind.GROUP ? attachedIn(identity).contains(network()) : !isAbroad(identity))
                ? kind
                : Kind.UNKNOWN;
    }

    @Override
    public boolean isMember(Tsi user, Tsi group) {
        return exchange.network.isMember(user, group);
    }

    @Override
    public Optional<Set<Tsi>> groupsOf(Tsi user) {
        return Optional.of(exchange.network.groupsOf(user));
    }

    @Override
    public boolean subscribes(Tsi identity, SsType service, Traffic traffic) {
        return kindOf(identity) != Kind.UNKNOWN && exchange.network.subscribes(identity, service, traffic);
    }

    @Override
    public Optional<Tsi> shortNumber(Tsi user, int number) {
        return own.shortNumber(user, number);
    }

    @Override
    public Optional<Party.Presentation> presentationOf(Tsi user) {
        return Optional.of(exchange.air
                .find(user)
                .map(radio -> radio.party().presentation())
                .orElse(Party.Presentation.ALLOWED));
    }

    @Override
    public Mni servingNetwork(Tsi identity) {
        return exchange.servingNetwork(identity);
    }

    @Override
    public Set<Mni> attachedIn(Tsi group) {
        Set<Mni> networks = new TreeSet<>(Comparator.comparingInt(Mni::packed));
        networks.add(group.mni());
        exchange.network.usersOf(group).forEach(member -> networks.add(servingNetwork(member)));
        return networks;
    }

    @Override
    public boolean isReachable(Tsi user) {
        return exchange.isReachable(user);
    }

    @Override
    public boolean sendInCall(long call, Mni peer, byte[] apdu) {
        boolean reached =
                exchange.byId(call).filter(known -> reaches(known, peer)).isPresent();
        Optional<Core> far = exchange.swmi(peer).filter(unused -> reached).flatMap(Swmi::isi);
        far.ifPresent(core -> core.inbox().receiveInCall(call, network(), apdu));
        return far.isPresent();
    }

    @Override
    public void profilesChanged(Tsi user) {
        exchange.loop.command(network(), () -> exchange.sendProfiles(user));
    }

    @Override
    public void groupProfilesChanged(Tsi group) {
        exchange.loop.command(network(), () -> exchange.sendGroupProfiles(group));
    }

    /** A call passes through the homes of its parties, and goes wherever they, or its group's members, are. */
    private boolean reaches(LabCall call, Mni peer) {
        return Stream.of(call.caller(), call.called())
                .anyMatch(party -> attachedIn(party).contains(peer));
    }
}
