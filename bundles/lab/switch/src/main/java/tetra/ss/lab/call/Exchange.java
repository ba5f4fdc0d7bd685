package tetra.ss.lab.call;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.ShortNumber;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.network.Network;
import tetra.ss.lab.radio.Air;
import tetra.ss.lab.radio.Radio;

/** What the parts of call control share: the calls, the air, and the way to core. */
public final class Exchange {
    private static final int CALL_IDENTIFIERS = (1 << 14) - 1;

    final Subscribers network;
    final Air air;
    final SwitchLoop loop;
    final CallTimers timers;
    private final Map<Mni, Swmi> swmis = new LinkedHashMap<>();
    private final CallEventRouter router = new CallEventRouter(this);
    private final Map<Long, LabCall> calls = new ConcurrentSkipListMap<>();
    private long lastId;

    /** @param advancedMillis how far a script has moved the clock */
    public Exchange(List<Network> networks, Air air, SwitchLoop loop, LongSupplier advancedMillis) {
        timers = new CallTimers(advancedMillis);
        this.network = new Subscribers(networks);
        this.air = air;
        this.loop = loop;
        networks.forEach(own -> swmis.put(own.network(), new Swmi(own, this)));
    }

    public List<Swmi> swmis() {
        return List.copyOf(swmis.values());
    }

    /** Completes when no core has anything left to do, and nothing is on its way between them. */
    public CompletionStage<Void> idle() {
        if (swmis.values().stream().filter(swmi -> swmi.core().isPresent()).count() < 2) {
            return eachIdle();
        }
        // One round lets every APDU arrive, and the next lets it be dealt with.
        long before = apdusSent();
        return eachIdle()
                .thenCompose(once -> eachIdle())
                .thenCompose(twice -> apdusSent() == before ? completedFuture(null) : idle());
    }

    Optional<Swmi> swmi(Mni mni) {
        return Optional.ofNullable(swmis.get(mni));
    }

    void wake(Mni mni) {
        swmi(mni).ifPresent(Swmi::wake);
    }

    Mni servingNetwork(Tsi identity) {
        return air.find(identity).map(Radio::serving).orElse(identity.mni());
    }

    /** Returns the core of a network, having started it if need be. */
    Optional<SupplementaryServices> core(Mni mni) {
        wake(mni);
        return swmi(mni).flatMap(Swmi::core);
    }

    /** Carries a migrated user's profiles from their home to the network that they visit, as ANF-ISIMM would. */
    void sendProfiles(Tsi user) {
        swmi(user.mni())
                .flatMap(Swmi::isi)
                .ifPresent(home -> giveProfiles(
                        user,
                        servingNetwork(user),
                        home.profiles().export(user).toCompletableFuture().join()));
    }

    /** Carries a group's profiles to each network where it is attached, and takes them from the others. */
    void sendGroupProfiles(Tsi group) {
        swmi(group.mni())
                .ifPresent(home -> home.isi().ifPresent(core -> {
                    List<Bits> profiles = core.profiles()
                            .exportGroup(group)
                            .toCompletableFuture()
                            .join();
                    for (Swmi other : swmis.values()) {
                        List<Bits> given = home.attachedIn(group).contains(other.network()) ? profiles : List.of();
                        other.isi()
                                .filter(unused -> other != home)
                                .ifPresent(visited -> visited.profiles()
                                        .adoptGroup(group, given)
                                        .toCompletableFuture()
                                        .join());
                    }
                }));
    }

    void giveProfiles(Tsi user, Mni visited, List<Bits> profiles) {
        swmi(visited)
                .filter(swmi -> !visited.equals(user.mni()))
                .flatMap(Swmi::isi)
                .ifPresent(core -> core.profiles()
                        .adopt(user, profiles)
                        .toCompletableFuture()
                        .join());
    }

    private CompletionStage<Void> eachIdle() {
        CompletionStage<Void> idle = completedFuture(null);
        for (Swmi swmi : swmis.values()) {
            idle = idle.thenCompose(
                    before -> swmi.core().map(SupplementaryServices::idle).orElseGet(() -> completedFuture(null)));
        }
        return idle;
    }

    private long apdusSent() {
        return swmis.values().stream()
                .flatMap(swmi -> swmi.isi().stream())
                .mapToLong(core -> core.status().counters().getOrDefault("isi.sent", 0L))
                .sum();
    }

    /** Makes a call, from any thread; none if every call identifier is taken. */
    synchronized Optional<LabCall> newCall(
            Party caller, Party called, BasicService service, Consumer<Call.Builder> details) {
        if (calls.size() >= CALL_IDENTIFIERS) {
            return Optional.empty();
        }
        int airId;
        do {
            airId = (int) (lastId++ % CALL_IDENTIFIERS) + 1;
        } while (byAirId(airId).isPresent());
        Call.Builder builder = Call.builder(lastId, caller, called, service).airIdentifier(airId);
        details.accept(builder);
        LabCall call = new LabCall(builder.build());
        calls.put(lastId, call);
        return Optional.of(call);
    }

    void forget(LabCall call) {
        calls.remove(call.call.id());
        timers.stop(call);
    }

    Optional<LabCall> byId(long id) {
        return Optional.ofNullable(calls.get(id));
    }

    Optional<LabCall> byAirId(int airId) {
        return calls.values().stream().filter(call -> call.airId() == airId).findFirst();
    }

    List<LabCall> calls() {
        return List.copyOf(calls.values());
    }

    /** Returns the calls that keep a user from another: not those that they hold. A console has none. */
    List<LabCall> occupying(Tsi user) {
        return isConsole(user)
                ? List.of()
                : callsOf(user).stream()
                        .filter(call -> !call.holders.contains(user))
                        .toList();
    }

    boolean isConsole(Tsi user) {
        return air.find(user).filter(radio -> radio.has(Network.Trait.CONSOLE)).isPresent();
    }

    /** Returns the connected call of the group that another call is for. */
    Optional<LabCall> runningCallFor(LabCall attempt) {
        return calls.values().stream()
                .filter(other -> other.isConnected()
                        && other.call.isGroupCall()
                        && other.called().equals(attempt.called()))
                .findFirst();
    }

    /** Tells whether the core that serves a user knows the events of the optional abilities. */
    boolean takesNewEvents(Tsi user) {
        return core(servingNetwork(user))
                .filter(core -> core.takes(CallEvent.Kind.ALERT))
                .isPresent();
    }

    List<LabCall> callsOf(Tsi user) {
        return calls.values().stream()
                .filter(call -> call.participants.contains(user))
                .toList();
    }

    /** Returns whom a radio means by an address, or {@link Party#nobody}. */
    Tsi dialled(Radio from, Address called) {
        return (called instanceof ShortNumber number
                        ? network.shortNumber(from.identity(), number.value())
                        : called.resolve(from.serving()))
                .orElseGet(() -> Party.nobody(from.serving()).identity());
    }

    boolean isReachable(Tsi user) {
        return air.find(user).filter(Radio::isOn).isPresent();
    }

    Decision decide(LabCall call, CallEvent.Kind kind) {
        return decide(call, CallEvent.of(kind, call.call));
    }

    Decision decide(LabCall call, CallEvent.Kind kind, Radio subject, List<UplinkFacility> facilities) {
        return decide(call, CallEvent.of(kind, call.call).by(subject.requester(), facilities));
    }

    /** Asks core, and adopts the call that it returns. The call may have been released meanwhile. */
    Decision decide(LabCall call, CallEvent event) {
        Decision decision = loop.awaitingAnswers(() -> router.decide(call, event));
        // An emergency may have changed the call meanwhile, and that stands.
        decision.changedCall()
                .filter(changed -> call.call.equals(event.call()))
                .ifPresent(changed -> call.call = changed);
        loop.runReleases();
        return decision;
    }
}
