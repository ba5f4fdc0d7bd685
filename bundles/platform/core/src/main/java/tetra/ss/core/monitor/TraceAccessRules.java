package tetra.ss.core.monitor;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.grant.Permission;
import tetra.ss.api.host.Directory;
import tetra.ss.api.listening.Access;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsPdu;
import tetra.ss.core.registry.AbsentServiceRules;
import tetra.ss.core.registry.ServiceRegistry;

/** What a viewer must hold to learn of a PDU, a call or someone in a call. No needs means anyone may. Thread-safe. */
final class TraceAccessRules {
    private static final Permission AMBIENCE = AbsentServiceRules.AL_LISTEN;
    private static final Permission DISCREET = AbsentServiceRules.DL_LISTEN;

    private final ServiceRegistry registry;
    private final Directory directory;

    TraceAccessRules(ServiceRegistry registry, Directory directory) {
        this.registry = registry;
        this.directory = directory;
    }

    /** Returns what it takes to see a thing of which nothing is known. */
    List<RequiredGrant> ofAnything() {
        return List.of(overAll(AMBIENCE), overAll(DISCREET));
    }

    /** Returns what it takes to be shown every call of this network. */
    List<RequiredGrant> ofEveryCall() {
        return List.of(overAll(AMBIENCE));
    }

    RequiredGrant overAll(Permission permission) {
        return new RequiredGrant(permission, IdentityRange.allOf(directory.network()));
    }

    /** Returns the permission that guards a PDU. AL's and DL's are guarded even where they are not installed. */
    Optional<Permission> guardOf(SsPdu pdu) {
        return AbsentServiceRules.guardOf(registry, pdu);
    }

    boolean isAmbience(SsPdu pdu) {
        return guardOf(pdu).filter(AMBIENCE::equals).isPresent();
    }

    List<RequiredGrant> ofCall(Call call) {
        return switch (call.mode()) {
            case LISTEN_TO_CALLED ->
                List.of(RequiredGrant.of(AMBIENCE, call.called().identity()));
            case LISTEN_TO_CALLER ->
                List.of(RequiredGrant.of(AMBIENCE, call.caller().identity()));
            // A call reaches a network with none of its parties for the sake of a monitor there.
            case ORDINARY -> concerns(call, directory.network()) ? List.of() : overParties(DISCREET, call);
        };
    }

    /** Either party may have been meant by an attempt at Ambience Listening that got no further. */
    List<RequiredGrant> ofAttempt(Call call) {
        return overParties(AMBIENCE, call);
    }

    /** @param listeners those who are, or were, attached to the call */
    List<RequiredGrant> ofUser(Tsi user, Call call, Collection<Access> listeners) {
        if (parties(call).contains(user) || isMember(user, call)) {
            return List.of();
        }
        List<RequiredGrant> needs = ofListener(user, listeners);
        // The members of a group abroad are not known here. Any other stranger in a call is taken for a listener.
        boolean mayBelong = call.mode() != CallMode.ORDINARY || (call.isGroupCall() && directory.isAbroad(user));
        return !needs.isEmpty() || mayBelong ? needs : List.of(overAll(DISCREET));
    }

    /** Like {@link #ofUser}, for someone who is known to have a part in the call, or to have had one. */
    List<RequiredGrant> ofKnownUser(Tsi user, Call call, Collection<Access> listeners) {
        return parties(call).contains(user) || isMember(user, call) ? List.of() : ofListener(user, listeners);
    }

    List<RequiredGrant> ofPeer(Mni peer, Call call) {
        return concerns(call, peer) ? List.of() : RequiredGrant.both(ofAnything(), overParties(DISCREET, call));
    }

    static List<RequiredGrant> overParties(Permission permission, Call call) {
        return parties(call).stream()
                .map(party -> RequiredGrant.of(permission, party))
                .toList();
    }

    static List<Tsi> parties(Call call) {
        return List.of(call.caller().identity(), call.called().identity());
    }

    private List<RequiredGrant> ofListener(Tsi user, Collection<Access> listeners) {
        return listeners.stream()
                .filter(access -> access.listener().equals(user) || directory.isMember(user, access.listener()))
                .map(RequiredGrant::of)
                .toList();
    }

    private boolean isMember(Tsi user, Call call) {
        return call.isGroupCall() && directory.isMember(user, call.called().identity());
    }

    private boolean concerns(Call call, Mni network) {
        return parties(call).stream()
                        .anyMatch(party -> directory.servingNetwork(party).equals(network))
                || (call.isGroupCall()
                        && directory.attachedIn(call.called().identity()).contains(network));
    }
}
