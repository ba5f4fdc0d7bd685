package tetra.ss.lab.call;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.host.SupplementaryServices;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;
import tetra.ss.lab.network.Network;
import tetra.ss.lab.radio.Air;
import tetra.ss.lab.radio.Radio;

/** What the parts of call control share: the calls, the air, and the way to core. */
public final class Exchange {
    private static final int CALL_IDENTIFIERS = (1 << 14) - 1;

    final Network network;
    final Air air;
    final SwitchLoop loop;
    private final Supplier<@Nullable SupplementaryServices> core;
    private final Map<Long, LabCall> calls = new ConcurrentSkipListMap<>();
    private long lastId;

    public Exchange(Network network, Air air, SwitchLoop loop, Supplier<@Nullable SupplementaryServices> core) {
        this.network = network;
        this.air = air;
        this.loop = loop;
        this.core = core;
    }

    Optional<SupplementaryServices> core() {
        return Optional.ofNullable(core.get());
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

    /** Returns the calls that keep a user from another. A console has none. */
    List<LabCall> occupying(Tsi user) {
        boolean console =
                air.find(user).filter(radio -> radio.has(Network.Trait.CONSOLE)).isPresent();
        return console ? List.of() : callsOf(user);
    }

    List<LabCall> callsOf(Tsi user) {
        return calls.values().stream()
                .filter(call -> call.participants.contains(user))
                .toList();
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
        Decision decision = core().map(
                        services -> services.decide(event).toCompletableFuture().join())
                .orElseGet(() -> withoutCore(event));
        decision.changedCall().ifPresent(changed -> call.call = changed);
        loop.runReleases();
        return decision;
    }

    private static Decision withoutCore(CallEvent event) {
        boolean invokesAl = event.kind() == CallEvent.Kind.SET_UP
                && event.facilities().stream()
                        .anyMatch(facility -> facility.pdu().type().equals(SsType.AL));
        return invokesAl
                ? Decision.GO_ON
                        .tell(event.call().caller().identity(), SsPdu.notSupported(SsType.AL))
                        .reject(DisconnectCause.SS_SPECIFIC)
                : Decision.GO_ON;
    }
}
