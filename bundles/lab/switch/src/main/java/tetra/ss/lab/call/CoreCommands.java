package tetra.ss.lab.call;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.call.Party;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.host.ConfirmedDownlink;
import tetra.ss.api.host.Downlink;
import tetra.ss.codec.cmce.DFacility;
import tetra.ss.codec.cmce.element.BasicService;
import tetra.ss.codec.cmce.element.CommunicationType;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.lab.radio.Radio;

/** What core may ask of the switch. Called on core's thread. */
final class CoreCommands implements CallControl, Downlink, ConfirmedDownlink {
    private final Mni network;
    private final Exchange exchange;
    private final Signalling out;
    private final SetUp setUp;
    private final Membership members;
    private final Floor floor;

    CoreCommands(Mni network, Exchange exchange, Signalling out, SetUp setUp, Membership members, Floor floor) {
        this.network = network;
        this.exchange = exchange;
        this.out = out;
        this.setUp = setUp;
        this.members = members;
        this.floor = floor;
    }

    @Override
    public void send(Tsi recipient, DFacility pdu) {
        exchange.loop.command(network, () -> registeredHere(recipient).forEach(user -> exchange.air.send(user, pdu)));
    }

    @Override
    public CompletionStage<Boolean> deliver(Tsi user, DFacility pdu) {
        CompletableFuture<Boolean> delivered = new CompletableFuture<>();
        exchange.loop.command(network, () -> {
            boolean here =
                    exchange.isReachable(user) && exchange.servingNetwork(user).equals(network);
            if (here) {
                exchange.air.send(user, pdu);
            }
            delivered.complete(here);
        });
        return delivered;
    }

    @Override
    public void sendInCall(long id, Tsi recipient, SsPdu pdu) {
        exchange.loop.command(
                network,
                () -> registeredHere(recipient).forEach(user -> {
                    Optional<LabCall> call = exchange.byId(id).filter(known -> known.isHeardBy(user));
                    if (call.isPresent()) {
                        out.inform(call.get(), user, Additions.of(pdu));
                    } else if (user.equals(recipient)) {
                        exchange.air.send(user, DFacility.of(List.of(pdu)));
                    }
                }));
    }

    @Override
    public Availability availabilityOf(Tsi user) {
        if (exchange.network.usersOf(user).stream().noneMatch(exchange::isReachable)) {
            return Availability.NOT_REACHABLE;
        }
        return exchange.occupying(user).isEmpty() ? Availability.FREE : Availability.BUSY;
    }

    @Override
    public Set<Tsi> participants(long id) {
        return exchange.byId(id)
                .map(call -> Collections.unmodifiableSet(call.participants))
                .orElse(Set.of());
    }

    @Override
    public Optional<Set<Long>> callsOf(Set<Tsi> parties) {
        return Optional.of(exchange.calls().stream()
                .filter(call -> parties.contains(call.called())
                        || parties.contains(call.caller())
                        || call.participants.stream().anyMatch(parties::contains))
                .map(call -> call.call.id())
                .collect(Collectors.toSet()));
    }

    @Override
    public OptionalLong setUp(Tsi caller, Tsi called, CallMode mode) {
        Optional<LabCall> made = exchange.air
                .find(caller)
                .filter(Radio::isOn)
                .flatMap(radio -> exchange.newCall(
                        radio.party(),
                        Party.of(called),
                        BasicService.speech(CommunicationType.INDIVIDUAL),
                        call -> call.mode(mode)));
        made.ifPresent(call -> exchange.loop.command(network, () -> {
            if (!call.released) {
                setUp.begin(call, exchange.air.radio(caller), List.of());
            }
        }));
        return made.stream().mapToLong(call -> call.call.id()).findFirst();
    }

    @Override
    public CompletionStage<Boolean> attach(long id, Tsi listener, Additions additions) {
        return ask(id, call -> {
            List<Tsi> users = exchange.network.usersOf(listener).stream()
                    .filter(user -> exchange.isReachable(user)
                            && (!call.isHeardBy(user) || isAttachedByOthersAlone(call, user, listener)))
                    .toList();
            for (Tsi user : users) {
                if (call.listeners.put(user, listener) == null) {
                    call.attachedBy.put(user, new HashSet<>());
                    out.setup(call, user, additions, Decision.GO_ON);
                }
                requireNonNull(call.attachedBy.get(user)).add(network);
            }
            return !users.isEmpty();
        });
    }

    @Override
    public void detach(long id, Tsi listener) {
        ask(id, call -> {
            for (Tsi user : exchange.network.usersOf(listener)) {
                Set<Mni> holders = call.attachedBy.getOrDefault(user, new HashSet<>());
                if (!listener.equals(call.listeners.get(user)) || !holders.remove(network)) {
                    continue;
                }
                if (holders.isEmpty()) {
                    call.listeners.remove(user);
                }
                if (!call.participants.contains(user)) {
                    if (holders.isEmpty()) {
                        out.release(call.airId(), user, DisconnectCause.SWMI_REQUEST, Additions.NONE);
                    }
                    // An intrusion may have rested on the attachment that ends.
                    silence(call, user);
                }
            }
            return true;
        });
    }

    @Override
    public CompletionStage<Boolean> intrude(long id, Tsi listener) {
        return ask(id, call -> {
            if (!call.listeners.containsKey(listener) || call.isForListening()) {
                return false;
            }
            call.intruders.add(listener);
            boolean seized = floor.seize(call, exchange.air.radio(listener));
            if (!seized) {
                call.intruders.remove(listener);
            }
            return seized;
        });
    }

    @Override
    public void endIntrusion(long id, Tsi listener) {
        ask(id, call -> silence(call, listener));
    }

    @Override
    public void release(long id, DisconnectCause cause) {
        exchange.loop.release(() -> exchange.byId(id).ifPresent(call -> members.release(call, cause)));
    }

    private boolean isAttachedByOthersAlone(LabCall call, Tsi user, Tsi listener) {
        return listener.equals(call.listeners.get(user))
                && !call.attachedBy.getOrDefault(user, Set.of()).contains(network);
    }

    private Stream<Tsi> registeredHere(Tsi recipient) {
        return exchange.network.usersOf(recipient).stream()
                .filter(user -> exchange.servingNetwork(user).equals(network));
    }

    private boolean silence(LabCall call, Tsi user) {
        boolean intruded = call.intruders.remove(user);
        if (intruded) {
            floor.cease(call, user);
        }
        return intruded;
    }

    private CompletionStage<Boolean> ask(long id, Predicate<LabCall> action) {
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        exchange.loop.command(
                network, () -> done.complete(exchange.byId(id).filter(action).isPresent()));
        return done;
    }
}
