package tetra.ss.lab.call;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntSupplier;
import tetra.ss.api.call.Additions;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.Decision;
import tetra.ss.api.host.CallControl;
import tetra.ss.api.host.Downlink;
import tetra.ss.api.host.HostAbilities;
import tetra.ss.api.host.MobilityEvent;
import tetra.ss.codec.bits.Bits;
import tetra.ss.codec.bits.DecodeException;
import tetra.ss.codec.cmce.DFunctionNotSupported;
import tetra.ss.codec.cmce.UAlert;
import tetra.ss.codec.cmce.UCallRestore;
import tetra.ss.codec.cmce.UConnect;
import tetra.ss.codec.cmce.UDisconnect;
import tetra.ss.codec.cmce.UFacility;
import tetra.ss.codec.cmce.UFunctionNotSupported;
import tetra.ss.codec.cmce.UInfo;
import tetra.ss.codec.cmce.URelease;
import tetra.ss.codec.cmce.USdsData;
import tetra.ss.codec.cmce.USetup;
import tetra.ss.codec.cmce.UStatus;
import tetra.ss.codec.cmce.UTxCeased;
import tetra.ss.codec.cmce.UTxDemand;
import tetra.ss.codec.cmce.UnsupportedFunction;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.UplinkPdu;
import tetra.ss.codec.cmce.UplinkType;
import tetra.ss.codec.cmce.element.CallPriority;
import tetra.ss.codec.cmce.element.DemandPriority;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.cmce.element.Duplex;
import tetra.ss.codec.cmce.element.Modify;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.lab.api.RadioCall;
import tetra.ss.lab.radio.Radio;

/** Call control as a whole: takes what radios do, and gives it to the part that deals with it. */
public final class Switchboard {
    private static final int TYPE_BITS = UplinkType.TABLE.width();
    private static final int MAX_EXTRACT_BITS = 255;

    private final Exchange exchange;
    private final Signalling out;
    private final Floor floor;
    private final Membership members;
    private final Offers offers;
    private final SetUp setUp;
    private final ShortDataRelay shortData;

    private final AtomicLong dropped = new AtomicLong();

    /** @param grantBitBudget the room for Facility elements in D-TX GRANTED and D-TX INTERRUPT */
    public Switchboard(Exchange exchange, IntSupplier grantBitBudget) {
        this.exchange = exchange;
        out = new Signalling(exchange);
        floor = new Floor(exchange, out, grantBitBudget);
        members = new Membership(exchange, out, floor);
        offers = new Offers(exchange, out, members, floor);
        setUp = new SetUp(exchange, out, members, offers);
        exchange.loop.whenIdle(() -> offers.nextDue().or(members::nextLateEntry).or(exchange.timers::nextDue));
        shortData = new ShortDataRelay(exchange);
    }

    /** Returns the first network's. */
    public CallControl callControl() {
        return callControl(exchange.network.network());
    }

    public CallControl callControl(Mni network) {
        return new CoreCommands(network, exchange, out, setUp, members, floor);
    }

    /** Returns the first network's. */
    public Downlink downlink() {
        return downlink(exchange.network.network());
    }

    public Downlink downlink(Mni network) {
        return new CoreCommands(network, exchange, out, setUp, members, floor);
    }

    /** Returns the first network's. */
    public HostAbilities abilities() {
        return abilities(exchange.network.network());
    }

    public HostAbilities abilities(Mni network) {
        return new LabAbilities(
                new CallCommands(network, exchange, out, setUp, offers, members, floor),
                groups(exchange.swmi(network).orElseThrow()),
                new CoreCommands(network, exchange, out, setUp, members, floor));
    }

    public void limitChannels(Mni network, int site, OptionalInt count) {
        members.channels().limit(network, site, count);
    }

    public void attach(Radio radio, Tsi group, boolean attached) {
        exchange.swmi(group.mni()).ifPresent(home -> groups(home).attach(radio.identity(), group, attached));
    }

    /** Returns, on any thread, the groups that a user is attached to. */
    public Set<Tsi> groupsOf(Tsi user) {
        return exchange.network.groupsOf(user);
    }

    /** Returns, on any thread, a user's calls as their radio knows them, oldest first. */
    public List<RadioCall> callsOf(Tsi user) {
        return exchange.calls().stream()
                .filter(call -> call.isHeardBy(user))
                .map(call ->
                        new RadioCall(call.airId(), call.stateFor(user), call.call.isGroupCall(), call.call.duplex()))
                .toList();
    }

    /** Returns who hears each connected call, oldest first. Call it only while the lab is quiet. */
    public List<Audience> audiences() {
        return exchange.calls().stream()
                .filter(call -> call.isConnected())
                .map(call -> new Audience(
                        call.call,
                        Set.copyOf(call.participants),
                        Map.copyOf(call.listeners),
                        Set.copyOf(call.intruders)))
                .toList();
    }

    /** Returns how many PDUs and Facility elements were too damaged to answer. */
    public long dropped() {
        return dropped.get();
    }

    /** Tells, on any thread, whether an uplink PDU begins an emergency or belongs to an emergency call. */
    public boolean isEmergency(Bits bits) {
        if (bits.length() < TYPE_BITS || bits.uint(0, TYPE_BITS) == UplinkType.U_FACILITY.code()) {
            return false;
        }
        try {
            UplinkPdu pdu = UplinkPdu.decode(bits);
            if (pdu instanceof USetup request) {
                return request.priority().equals(CallPriority.EMERGENCY);
            }
            if (pdu instanceof UStatus status) {
                return status.status() == ShortDataRelay.EMERGENCY_STATUS;
            }
            return (pdu instanceof UTxDemand demand && demand.priority() == DemandPriority.EMERGENCY)
                    || (isInCall(pdu)
                            && exchange.byAirId(airIdOf(bits))
                                    .filter(call -> call.call.isEmergency())
                                    .isPresent());
        } catch (DecodeException refusedInItsTurn) {
            return false;
        }
    }

    public void receive(Radio from, Bits bits) {
        if (bits.length() < TYPE_BITS) {
            dropped.incrementAndGet();
        } else if (bits.uint(0, TYPE_BITS) == UplinkType.U_FACILITY.code()) {
            wakeDestination(from, bits);
            exchange.core(from.serving())
                    .ifPresentOrElse(core -> core.facility(from.requester(), bits), () -> refuse(from, bits, 0));
        } else {
            decode(from, bits).ifPresent(pdu -> receive(from, bits, pdu));
        }
    }

    public void move(Radio radio, int site) {
        radio.moveTo(site);
        report(MobilityEvent.Kind.MOVED, radio);
        exchange.callsOf(radio.identity()).forEach(call -> members.restore(call, radio, List.of()));
        members.offerLateEntry(radio);
    }

    public void power(Radio radio, boolean on) {
        radio.power(on);
        report(on ? MobilityEvent.Kind.REGISTERED : MobilityEvent.Kind.DEREGISTERED, radio);
        if (on) {
            exchange.calls().forEach(call -> call.hungUp.remove(radio.identity()));
            members.offerLateEntry(radio);
            return;
        }
        members.withdraw(radio, exchange.callsOf(radio.identity()), DisconnectCause.CALLED_PARTY_NOT_REACHABLE);
        exchange.calls().stream()
                .filter(call -> call.listeners.containsKey(radio.identity()))
                .forEach(call -> members.leave(call, radio));
    }

    /** The radio leaves its calls, and registers at a site of the other network. */
    public void migrate(Radio radio, Mni to, int site) {
        Tsi user = radio.identity();
        Mni from = radio.serving();
        exchange.wake(from);
        exchange.wake(to);
        power(radio, false);
        radio.registerIn(to, site);
        exchange.giveProfiles(user, from, List.of());
        exchange.core(from).ifPresent(core -> core.mobility(new MobilityEvent(MobilityEvent.Kind.MIGRATED, user)));
        exchange.sendProfiles(user);
        exchange.network.groupsOf(user).stream().sorted().forEach(exchange::sendGroupProfiles);
        power(radio, true);
    }

    /** Releases the calls to groups that exist no more, and takes former members out of the calls of the others. */
    public void groupsChanged() {
        exchange.calls().forEach(members::dropFormerMembers);
    }

    private GroupCommands groups(Swmi home) {
        return new GroupCommands(home.file(), exchange, members);
    }

    private void wakeDestination(Radio from, Bits uFacility) {
        try {
            exchange.wake(UFacility.decode(uFacility).routeing().network().orElse(from.serving()));
        } catch (DecodeException expected) {
            // Core refuses it without passing it on.
        }
    }

    private void report(MobilityEvent.Kind kind, Radio radio) {
        exchange.core(radio.serving()).ifPresent(core -> core.mobility(new MobilityEvent(kind, radio.identity())));
    }

    private Optional<UplinkPdu> decode(Radio from, Bits bits) {
        try {
            return Optional.of(UplinkPdu.decode(bits));
        } catch (DecodeException e) {
            if (e.offset() > MAX_EXTRACT_BITS || bits.uint(0, TYPE_BITS) == UplinkType.FUNCTION_NOT_SUPPORTED.code()) {
                dropped.incrementAndGet();
            } else {
                refuse(from, bits, Math.max(0, e.offset()));
            }
            return Optional.empty();
        }
    }

    private void receive(Radio from, Bits bits, UplinkPdu pdu) {
        dropped.addAndGet(pdu.extras().unreadableFacilities());
        if (pdu instanceof USetup request) {
            setUp.request(from, request);
        } else if (pdu instanceof UStatus status) {
            shortData.relay(from, status);
        } else if (pdu instanceof USdsData data) {
            shortData.relay(from, data);
        } else if (isInCall(pdu)) {
            int airId = airIdOf(bits);
            Optional<LabCall> call = exchange.byAirId(airId).filter(known -> known.isHeardBy(from.identity()));
            if (call.isPresent()) {
                receive(call.get(), from, pdu);
            } else if (!(pdu instanceof URelease)) {
                out.release(airId, from.identity(), DisconnectCause.INVALID_CALL_IDENTIFIER, Additions.NONE);
            }
        }
    }

    /** Tells whether a PDU other than U-SETUP and U-FACILITY begins with a call identifier. */
    private static boolean isInCall(UplinkPdu pdu) {
        return !(pdu instanceof UStatus || pdu instanceof USdsData || pdu instanceof UFunctionNotSupported);
    }

    private static int airIdOf(Bits pdu) {
        return pdu.uint(TYPE_BITS, 14);
    }

    private void receive(LabCall call, Radio from, UplinkPdu pdu) {
        if (pdu instanceof UDisconnect disconnect) {
            hangUp(call, from, disconnect.cause(), pdu.facilities());
        } else if (pdu instanceof URelease release) {
            hangUp(call, from, release.cause(), pdu.facilities());
        } else if (pdu instanceof UCallRestore) {
            members.restore(call, from, pdu.facilities());
        } else if (!(pdu instanceof UConnect connect && setUp.answer(call, from, connect))
                && !(pdu instanceof UAlert && offers.alert(call, from, pdu.facilities()))) {
            passFacilities(call, from, pdu.facilities());
            if (!call.released) {
                act(call, from, pdu);
            }
        }
    }

    private void hangUp(LabCall call, Radio from, DisconnectCause cause, List<UplinkFacility> facilities) {
        if (!offers.refuse(call, from, cause, facilities)) {
            members.hangUp(call, from, cause, facilities);
        }
    }

    private void act(LabCall call, Radio from, UplinkPdu pdu) {
        if (pdu instanceof UAlert && call.ringsAt(from.identity())) {
            out.alert(call, Additions.NONE);
        } else if (pdu instanceof UConnect && call.added.contains(from.identity())) {
            out.connectAcknowledge(call, from.identity(), Additions.NONE);
        } else if (pdu instanceof UTxDemand demand) {
            floor.demand(call, from, demand.priority());
        } else if (pdu instanceof UTxCeased) {
            floor.cease(call, from.identity());
        } else if (pdu instanceof UInfo info && call.isConnected() && call.mayDemand(from.identity())) {
            info.modify().ifPresent(change -> modify(call, change));
        }
    }

    private void modify(LabCall call, Modify change) {
        if (change.basicService().communicationType() != call.call.service().communicationType()) {
            return;
        }
        Duplex duplex = call.call.isGroupCall() ? Duplex.SIMPLEX : change.duplex();
        call.call = call.call.toBuilder()
                .service(change.basicService())
                .duplex(duplex)
                .build();
        if (duplex == Duplex.DUPLEX) {
            call.setTalker(null);
        }
        Decision decision = exchange.decide(call, CallEvent.Kind.MODIFY);
        call.audience().forEach(to -> out.modified(call, to, call.additions(decision, to)));
    }

    private void passFacilities(LabCall call, Radio from, List<UplinkFacility> facilities) {
        if (!facilities.isEmpty()) {
            Decision decision = exchange.decide(call, CallEvent.Kind.INFO, from, facilities);
            call.audience().forEach(to -> out.inform(call, to, call.additions(decision, to)));
        }
    }

    /** TS 100 392-2, 14.7.3.2: a pointer of 0 refuses the PDU type, and any other marks the offending element. */
    private void refuse(Radio from, Bits bits, int pointer) {
        Bits extract = pointer == 0
                ? Bits.EMPTY
                : bits.slice(TYPE_BITS, Math.min(bits.length(), TYPE_BITS + MAX_EXTRACT_BITS));
        exchange.air.send(
                from.identity(),
                DFunctionNotSupported.of(
                        new UnsupportedFunction(bits.uint(0, TYPE_BITS), Optional.empty(), pointer, extract)));
    }
}
