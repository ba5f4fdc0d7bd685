package tetra.ss.core.listening;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import tetra.ss.api.audit.AuditEvent;
import tetra.ss.api.call.Call;
import tetra.ss.api.call.CallMode;
import tetra.ss.api.grant.Grant;
import tetra.ss.api.handover.CoreState;
import tetra.ss.api.host.SwitchClock;
import tetra.ss.api.listening.Access;
import tetra.ss.api.listening.Session;
import tetra.ss.api.request.IdentityRange;
import tetra.ss.api.store.Change;
import tetra.ss.codec.identity.Tsi;
import tetra.ss.core.audit.AuditWriter;
import tetra.ss.core.call.CallTable;
import tetra.ss.core.grant.GrantManager;
import tetra.ss.core.listening.OpenSession.Hearing;

/**
 * Tells the audit trail who is heard in a session: its target, the other watched parties, the caller and the called
 * party, and whoever talks. Each has a start that names the grant and an end that gives the duration, as in
 * {@code session 7, call 3, grant 5, lasted 12.040 s: call released}.
 */
final class SessionRecords {
    private static final int MAX_DETAIL = 200;

    /** When more parties than this start or end together, consecutive identities share a record. */
    private static final int MAX_SINGLE_RECORDS = 64;

    private final AuditWriter audit;
    private final GrantManager grants;
    private final CallTable calls;
    private final SwitchClock clock;

    SessionRecords(AuditWriter audit, GrantManager grants, CallTable calls, SwitchClock clock) {
        this.audit = audit;
        this.grants = grants;
        this.calls = calls;
        this.clock = clock;
    }

    static String lasted(long millis) {
        return ", lasted " + BigDecimal.valueOf(Math.max(0, millis), 3).toPlainString() + " s";
    }

    /** Returns the records that must be on disk before the session begins. The target must be granted. */
    List<AuditEvent> start(OpenSession entry, Grant grant) {
        entry.heard.put(entry.access().target(), new Hearing(grant.id(), true, clock.elapsedMillis()));
        enter(entry, parties(entry));
        return events(entry, AuditEvent.Kind.STARTED, entry.heard, role(entry));
    }

    /** Records the start for those of these parties who have none. */
    void join(OpenSession entry, Collection<Tsi> parties) {
        if (entry.recorded) {
            audit.noteAll(starts(entry, parties), List.of());
        }
    }

    /** Records the end for those of these parties who have a start. Without room for that, the session's end does. */
    void leave(OpenSession entry, Collection<Tsi> parties, String reason) {
        if (entry.recorded && audit.hasRoom()) {
            audit.noteAll(ends(entry, parties, reason), List.of());
        }
    }

    private List<AuditEvent> starts(OpenSession entry, Collection<Tsi> parties) {
        Map<Tsi, Hearing> entered = enter(entry, parties);
        if (!entered.isEmpty()) {
            entry.lastStartRecord = Long.MAX_VALUE;
        }
        return events(entry, AuditEvent.Kind.STARTED, entered, role(entry));
    }

    private List<AuditEvent> ends(OpenSession entry, Collection<Tsi> parties, String reason) {
        Map<Tsi, Hearing> left = new LinkedHashMap<>();
        for (Tsi party : parties) {
            Optional.ofNullable(entry.heard.remove(party)).ifPresent(hearing -> left.put(party, hearing));
        }
        return events(entry, AuditEvent.Kind.ENDED, left, reason);
    }

    /** Records the start for a member of a group call who is given the floor, watched or not. */
    void followTalker(OpenSession entry, Call call) {
        talkerHeard(entry, call)
                .filter(talker -> !entry.heard.containsKey(talker))
                .ifPresent(talker -> join(entry, List.of(talker)));
    }

    /** Brings the records into line with who is in the call now. */
    void followCall(OpenSession entry, String reason) {
        Set<Tsi> present = parties(entry);
        leave(
                entry,
                entry.heard.keySet().stream()
                        .filter(party -> !present.contains(party))
                        .toList(),
                reason);
        join(entry, present);
    }

    /**
     * Ends and starts again the records of each party who is now heard under another grant.
     *
     * @param grant the one over the target
     * @return how many those were
     */
    int followGrants(OpenSession entry, Grant grant) {
        if (!entry.recorded) {
            return 0;
        }
        Tsi target = entry.access().target();
        List<Tsi> changed = new ArrayList<>();
        entry.heard.forEach((party, hearing) -> {
            Grant now = hearing.ownGrant() && !party.equals(target)
                    ? grantOver(entry, party).orElse(grant)
                    : grant;
            if (now.id() != hearing.grant()) {
                // The target goes first, since the others may be heard under its grant.
                changed.add(party.equals(target) ? 0 : changed.size(), party);
            }
        });
        if (!changed.isEmpty() && audit.hasRoom()) {
            // In one commit, so that the trail never shows a running session as ended.
            List<AuditEvent> both = new ArrayList<>(ends(entry, changed, "goes on under another grant"));
            both.addAll(starts(entry, changed));
            audit.noteAll(both, List.of());
        }
        return changed.size();
    }

    void end(OpenSession entry, String reason, List<Change> changes) {
        long now = clock.elapsedMillis();
        // A session that has ended changes no more, so another thread may read it.
        audit.noteEnd(
                entry.heard.size(), () -> events(entry, AuditEvent.Kind.ENDED, entry.heard, reason, now), changes);
    }

    /** Returns the records of a session's end without the duration and the reason, each at the time of its start. */
    List<CoreState.Note> unfinishedEnds(OpenSession entry) {
        Instant zero = clock.now().minusMillis(clock.elapsedMillis());
        List<CoreState.Note> ends = new ArrayList<>(entry.heard.size());
        alike(entry.heard).forEach((hearing, those) -> {
            Instant since = zero.plusMillis(hearing.isKnown() ? hearing.sinceMillis() : clock.elapsedMillis());
            events(entry, AuditEvent.Kind.ENDED, those, subject(entry, hearing).toString())
                    .forEach(event -> ends.add(new CoreState.Note(since, event)));
        });
        return ends;
    }

    /** Notes who is heard in listening that the switch has reported. */
    void discover(OpenSession entry) {
        parties(entry).forEach(party -> entry.heard.put(party, Hearing.UNKNOWN));
    }

    /** Records something that befell a session, for everyone who is heard in it. */
    void remark(OpenSession entry, String remark, List<Change> changes) {
        audit.noteAll(events(entry, AuditEvent.Kind.DONE, entry.heard, remark), changes);
    }

    Optional<Grant> grantOver(OpenSession entry, Tsi party) {
        return grants.covering(entry.access().listener(), entry.access().permission(), party);
    }

    private Set<Tsi> parties(OpenSession entry) {
        Access access = entry.access();
        Set<Tsi> parties = new LinkedHashSet<>();
        // An owner's call is made to be between its listener and its target, whatever address its set-up had.
        calls.find(entry.session.call())
                .filter(call -> !entry.is(Session.Role.OWNER))
                .ifPresent(call -> {
                    parties.addAll(calls.parties(call.id()));
                    talkerHeard(entry, call).ifPresent(parties::add);
                    if (call.mode() != CallMode.ORDINARY) {
                        // A first listener who adds a second one is in the records already, as their actor.
                        parties.remove(access.asker().identity());
                    }
                });
        parties.addAll(entry.watched);
        parties.remove(access.listener());
        parties.add(access.target());
        return parties;
    }

    private static Optional<Tsi> talkerHeard(OpenSession entry, Call call) {
        return call.talker()
                .map(talker -> talker.party().identity())
                .filter(talker ->
                        call.isGroupCall() && !talker.equals(entry.access().listener()));
    }

    /** Returns those who were not heard before. */
    private Map<Tsi, Hearing> enter(OpenSession entry, Collection<Tsi> parties) {
        Tsi target = entry.access().target();
        long now = clock.elapsedMillis();
        Map<Tsi, Hearing> entered = new LinkedHashMap<>();
        Map<Hearing, Hearing> shared = new HashMap<>();
        for (Tsi party : parties) {
            if (!entry.heard.containsKey(party)) {
                Optional<Grant> own = party.equals(target) || entry.watched.contains(party)
                        ? grantOver(entry, party)
                        : Optional.empty();
                long grant = own.map(Grant::id)
                        .orElseGet(() -> requireNonNull(entry.heard.get(target)).grant());
                Hearing hearing = shared.computeIfAbsent(new Hearing(grant, own.isPresent(), now), first -> first);
                entry.heard.put(party, hearing);
                entered.put(party, hearing);
            }
        }
        return entered;
    }

    private List<AuditEvent> events(OpenSession entry, AuditEvent.Kind kind, Map<Tsi, Hearing> parties, String what) {
        return events(entry, kind, parties, what, clock.elapsedMillis());
    }

    private List<AuditEvent> events(
            OpenSession entry, AuditEvent.Kind kind, Map<Tsi, Hearing> parties, String what, long now) {
        List<AuditEvent> events = new ArrayList<>();
        alike(parties)
                .forEach((hearing, those) ->
                        events.addAll(events(entry, kind, those, detail(entry, kind, hearing, what, now))));
        return events;
    }

    private static List<AuditEvent> events(OpenSession entry, AuditEvent.Kind kind, List<Tsi> parties, String detail) {
        Access access = entry.access();
        return ranges(parties).stream()
                .map(about -> new AuditEvent(
                        kind, access.permission(), access.asker().identity(), access.listener(), about, detail))
                .toList();
    }

    private static Map<Hearing, List<Tsi>> alike(Map<Tsi, Hearing> parties) {
        Map<Hearing, List<Tsi>> alike = new LinkedHashMap<>();
        parties.forEach((party, hearing) ->
                alike.computeIfAbsent(hearing, unused -> new ArrayList<>()).add(party));
        return alike;
    }

    private StringBuilder subject(OpenSession entry, Hearing hearing) {
        long call = entry.session.call();
        StringBuilder subject = new StringBuilder("session ").append(entry.serial);
        if (call != Sessions.NO_CALL_YET) {
            subject.append(", call ").append(call);
        }
        if (hearing.isKnown()) {
            subject.append(", ").append(grants.label(hearing.grant()));
        }
        return hearing.ownGrant()
                ? subject
                : subject.append(" through ").append(entry.access().target());
    }

    private String detail(OpenSession entry, AuditEvent.Kind kind, Hearing hearing, String what, long now) {
        StringBuilder detail = subject(entry, hearing);
        if (kind == AuditEvent.Kind.ENDED && hearing.isKnown()) {
            detail.append(lasted(now - hearing.sinceMillis()));
        }
        detail.append(": ");
        // No reason that a service gives may keep an end from its record.
        for (int at = 0; at < what.length() && detail.length() < MAX_DETAIL; at++) {
            char letter = what.charAt(at);
            detail.append(letter >= ' ' && letter <= '~' ? letter : '?');
        }
        return detail.toString();
    }

    private static List<IdentityRange> ranges(List<Tsi> parties) {
        return parties.size() > MAX_SINGLE_RECORDS
                ? IdentityRange.covering(parties.stream().sorted().toList())
                : parties.stream()
                        .map(party -> new IdentityRange(party.mni(), party.ssi(), party.ssi()))
                        .toList();
    }

    private static String role(OpenSession entry) {
        return entry.session.role().name().toLowerCase(Locale.ROOT);
    }
}
