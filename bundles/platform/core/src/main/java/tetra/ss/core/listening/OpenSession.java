package tetra.ss.core.listening;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Session;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.registry.ServiceSlot;
import tetra.ss.core.run.Timers;

/** A session, with what only core knows of it. */
final class OpenSession {
    /**
     * Under which grant a party is heard, and since when by the switch's elapsed time.
     *
     * @param ownGrant false if they are heard only because they are in a call with the session's target
     */
    record Hearing(long grant, boolean ownGrant, long sinceMillis) {
        /** For listening that the switch has reported, of whose grant and start this node knows nothing. */
        static final Hearing UNKNOWN = new Hearing(0, true, 0);

        boolean isKnown() {
            return grant != 0;
        }
    }

    final long serial;

    /** Null for one that an earlier run of core could not end, or that the switch has reported. */
    final @Nullable ServiceSlot owner;

    /** The parties that the trail has a start for and no end. */
    final Map<Tsi, Hearing> heard = new LinkedHashMap<>(4);

    Session session;

    /** Those in the call, other than the target, whom the service has named as watched by the listener. */
    Set<Tsi> watched = Set.of();

    /** Whether its start is on disk, so that the switch may have acted. */
    boolean recorded;

    /** No record of a start has a higher number. A later start is not awaited, so its number is not known. */
    long lastStartRecord = Long.MAX_VALUE;

    /** Why it has ended, or must end as soon as the switch obeys. */
    @Nullable
    String ending;

    /** Whether the switch has reported it to this core, so that its call is certainly the one meant. */
    boolean reported;

    /** What other networks were asked. */
    ConsentsAsked.@Nullable ConsentRequest consent;

    /** Ends a call that core placed, unless it has connected by then. */
    Timers.@Nullable Timer connectLimit;

    OpenSession(long serial, @Nullable ServiceSlot owner, Session session) {
        this.serial = serial;
        this.owner = owner;
        this.session = session;
    }

    /** Runs once, when it ends. */
    void closed() {
        if (connectLimit != null) {
            connectLimit.cancel();
        }
        if (consent != null) {
            consent.end();
        }
    }

    Access access() {
        return session.access();
    }

    boolean is(Session.Role role) {
        return session.role() == role;
    }

    boolean isOf(ServiceSlot service) {
        return service.equals(owner);
    }

    boolean isRunning() {
        return recorded && ending == null;
    }

    /** Returns the session as it concerns one of those who are heard. */
    Session about(Tsi party) {
        Access access = access();
        return new Session(
                session.role(),
                new Access(access.asker(), access.permission(), access.listener(), party),
                session.call());
    }

    /** Returns the switch's elapsed time at which a party began to be heard, if that is known. */
    Optional<Long> heardSince(Tsi party) {
        return Optional.ofNullable(heard.get(party)).filter(Hearing::isKnown).map(Hearing::sinceMillis);
    }

    void watch(Collection<Tsi> parties) {
        if (watched.isEmpty() && !parties.isEmpty()) {
            watched = new LinkedHashSet<>();
        }
        parties.forEach(watched::add);
    }

    void unwatch(Tsi party) {
        if (!watched.isEmpty()) {
            watched.remove(party);
        }
    }
}
