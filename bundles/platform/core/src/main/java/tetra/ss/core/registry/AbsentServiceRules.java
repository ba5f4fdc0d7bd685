package tetra.ss.core.registry;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallEvent;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.call.Decision;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.isi.ForRadio;
import tetra.ss.api.service.Descriptor;
import tetra.ss.codec.cmce.UplinkFacility;
import tetra.ss.codec.cmce.element.DisconnectCause;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.Notification;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.codec.ss.SsType;

/** The rules that hold even while their service is absent. They are all that core knows of particular services. */
public final class AbsentServiceRules {
    public static final Permission AL_LISTEN = new Permission("al.listen");
    public static final Permission DL_LISTEN = new Permission("dl.listen");
    public static final List<Permission> LISTENING_PERMISSIONS =
            List.of(AL_LISTEN, new Permission("al.second-listener"), DL_LISTEN);

    private AbsentServiceRules() {}

    /**
     * Tells whether a set-up with this PDU is cleared if the service cannot be given. EN 300 392-9, 11.2.1 names AL,
     * and another service can ask for the same.
     */
    public static boolean clearsCall(ServiceRegistry registry, SsPdu pdu) {
        return pdu.type().equals(SsType.AL)
                || registry.claimant(pdu)
                        .filter(slot -> slot.has(Descriptor.Trait.CLEARS_CALL))
                        .isPresent();
    }

    /** Returns the name of the listening service that a PDU is for, if it is for one. */
    public static Optional<String> listeningServiceOf(ServiceRegistry registry, SsPdu pdu) {
        return registry.claimant(pdu)
                .filter(slot -> slot.has(Descriptor.Trait.CONFIDENTIAL))
                .map(ServiceSlot::name)
                .or(() -> Optional.of("al").filter(name -> pdu.type().equals(SsType.AL) && !pdu.isReject()));
    }

    /** Under overload no service is asked. A basic call goes on, but one that is meant for listening must not. */
    public static Decision underOverload(ServiceRegistry registry, CallEvent event) {
        Decision decision = Decision.GO_ON;
        boolean forListening = event.call().mode() != CallMode.ORDINARY;
        for (UplinkFacility facility : event.facilities()) {
            SsPdu pdu = facility.pdu();
            forListening |= event.kind() == CallEvent.Kind.SET_UP && clearsCall(registry, pdu);
            if (!pdu.isReject()) {
                decision = decision.tell(
                        event.subject().orElseThrow().identity(), SsPdu.actionNotSupported(pdu.type(), pdu.pduType()));
            }
        }
        return (forListening ? decision.reject(DisconnectCause.CONGESTION) : decision).fittedTo(event);
    }

    /**
     * Gives notification 17 to a caller who names an area that nobody selects (EN 300 392-9, table 3).
     *
     * @param decidedBy tells whether the service of an SS type decided on the set-up without a fault
     * @param reject whether such a call is rejected, unless it is an emergency
     */
    public static Decision withoutAreaSelection(
            Decision decision, Call call, Predicate<SsType> decidedBy, boolean reject) {
        Tsi caller = call.caller().identity();
        boolean declined =
                decision.additionsFor(caller).notification().equals(Optional.of(Notification.AS_NOT_INVOKED));
        if (!declined && (call.areaSelection() == 0 || decidedBy.test(SsType.AS))) {
            return decision;
        }
        Decision told = decision.notify(caller, Notification.AS_NOT_INVOKED);
        return reject && !call.isEmergency() ? told.reject(DisconnectCause.SS_SPECIFIC) : told;
    }

    /** Only a listening service itself can tell another network's answers from what starts or feigns listening. */
    public static ForRadio.Passage passageWithoutService(ServiceRegistry registry, SsPdu pdu) {
        boolean listens = pdu.type().equals(SsType.AL)
                || pdu.type().equals(SsType.DL)
                || registry.claimant(pdu)
                        .filter(slot -> slot.has(Descriptor.Trait.CONFIDENTIAL))
                        .isPresent();
        return listens ? ForRadio.Passage.BARRED : ForRadio.Passage.IF_ASKED;
    }

    /** Returns the permission that a viewer of a trace needs for a PDU, if it is secret. */
    public static Optional<Permission> guardOf(ServiceRegistry registry, SsPdu pdu) {
        Optional<ServiceSlot> claimant = registry.claimant(pdu);
        if (pdu.type().equals(SsType.DL)) {
            return Optional.of(DL_LISTEN);
        }
        // The 1996 draft of AL has the type that is now Call Identification's.
        if (pdu.type().equals(SsType.AL) || (pdu.type().equals(SsType.CI) && claimant.isEmpty())) {
            return Optional.of(AL_LISTEN);
        }
        return claimant.filter(slot -> slot.has(Descriptor.Trait.CONFIDENTIAL))
                .map(slot -> new Permission(slot.name() + ".listen"));
    }
}
