package tetra.ss.api.host;

import java.util.Optional;
import java.util.Set;
import org.osgi.annotation.versioning.ConsumerType;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.Party;
import tetra.ss.api.call.Traffic;
import tetra.ss.codec.identity.Address;
import tetra.ss.codec.identity.Mni;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.codec.ss.SsType;

/**
 * The switch's subscriber data. Every host registers one.
 *
 * <p>Core calls it on the thread that decides every call, and services may call it on others, so it must be
 * thread-safe, answer from memory and never block. Answer for an identity that you do not know, and do not throw. If a
 * look-up throws all the same, a service that asked is left out of that event or fails that request, and core itself
 * counts the fault and goes on as for an unknown user who is at home.
 *
 * <p>A switch with one network and no short numbers needs only the first four methods. {@link #isAbroad}, {@link
 * #farEnd}, {@link #controller} and {@link #addressFor} follow from the others, and need no overriding.
 */
@ConsumerType
public interface Directory {
    /** What an identity stands for. */
    enum Kind {
        USER,
        GROUP,
        UNKNOWN
    }

    /** Returns this network's identity, which never changes. */
    Mni network();

    /** Tells what an identity stands for. */
    Kind kindOf(Tsi identity);

    /** Tells whether a user belongs to a group. */
    boolean isMember(Tsi user, Tsi group);

    /**
     * Returns every group for which {@link #isMember} holds, if the switch can list them without a search. By default it
     * cannot, and a service that needs them asks about each group that it knows, away from the call path.
     */
    default Optional<Set<Tsi>> groupsOf(Tsi user) {
        return Optional.empty();
    }

    /** Tells whether a user or group is provided with a service for that kind of call. */
    boolean subscribes(Tsi identity, SsType service, Traffic traffic);

    /** Translates one of a user's short numbers (SS-SNA). By default there are none. */
    default Optional<Tsi> shortNumber(Tsi user, int number) {
        return Optional.empty();
    }

    /**
     * Tells whether a user may be named to others when they have not said: the switch's own CLIR flag. By default the
     * switch cannot tell, and core then names no user to whom a call is diverted.
     */
    default Optional<Party.Presentation> presentationOf(Tsi user) {
        return Optional.empty();
    }

    /**
     * Returns the network where a user is registered, as far as this switch knows: this one for a visitor, the visited
     * one for a user of its own who has migrated, and otherwise the user's home. For a group it returns its home.
     */
    default Mni servingNetwork(Tsi identity) {
        return identity.mni();
    }

    /** Returns the networks where a group is attached. A group of another network is known only while attached here. */
    default Set<Mni> attachedIn(Tsi group) {
        return Set.of(group.mni());
    }

    /** Tells whether a user of this network, or a visitor, is registered here and within reach. */
    default boolean isReachable(Tsi user) {
        return kindOf(user) == Kind.USER;
    }

    /** Tells whether a user or group is served by another network. */
    default boolean isAbroad(Tsi identity) {
        return !servingNetwork(identity).equals(network());
    }

    /**
     * Returns the network at the other end of a call from one of those in it. For a group call it is the group's home.
     */
    default Mni farEnd(Call call, Tsi user) {
        boolean isCalled = user.equals(call.called().identity());
        return servingNetwork((isCalled ? call.caller() : call.called()).identity());
    }

    /** Returns the network that controls a call: the group's home, or the one where the caller is registered. */
    default Mni controller(Call call) {
        return servingNetwork((call.isGroupCall() ? call.called() : call.caller()).identity());
    }

    /** Returns an identity as a PDU for a user or group must name it: in full, unless all are at home here (8.4.1). */
    default Address addressFor(Tsi recipient, Tsi named) {
        boolean atHome = recipient.mni().equals(network())
                && (kindOf(recipient) == Kind.GROUP
                        ? attachedIn(recipient).equals(Set.of(network()))
                        : !isAbroad(recipient));
        return atHome ? named.seenFrom(network()) : named;
    }
}
